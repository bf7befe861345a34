//! What every section of a report is written from.

use super::markup::Setting;
use crate::model::Model;
use crate::report::wording::Wording;

pub struct Page<'a> {
    pub words: Wording<'a>,
    pub model: &'a Model,
    pub setting: Setting,
}
