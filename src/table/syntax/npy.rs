//! An array that `numpy.save` wrote. Its rows count as lines.

use super::number::scalar;
use super::sheet::{Content, Sheet};
use crate::table::error::{TableError, printable};
use crate::table::value::{Kind, MAX_VALUES, Row, TOO_MANY_VALUES, Value};
use npyz::{DType, Endianness, Field, NpyHeader, TypeChar, TypeStr};
use std::borrow::Cow;

pub const MAGIC: &[u8] = b"\x93NUMPY";
/// NumPy's own limit.
const MAX_HEADER_BYTES: usize = 10_000;
const NOT_NUMBERS: &str = "the array holds no plain integers or floats; save it with \
                           `array.astype(\"int64\")`, or as text if its numbers are larger";

pub fn content(bytes: &[u8]) -> Result<Content<'static>, TableError> {
    let damaged =
        |cause: &str| TableError::new(format!("the array is truncated or damaged: {cause}"));
    if !has_modest_header(bytes) {
        return Err(damaged("its header is cut short or too large"));
    }
    let bytes = with_utf8_header(bytes);
    let mut data = &bytes[..];
    let header = NpyHeader::from_reader(&mut data)
        .map_err(|cause| damaged(&printable(&cause.to_string())))?;
    let dtype = header.dtype();
    let size = dtype.num_bytes().filter(|&size| size > 0 && !header.uses_pickled_array());
    let size = size.ok_or(TableError::new(NOT_NUMBERS))?;
    if header.len() > MAX_VALUES as u64 {
        return Err(TableError::new(TOO_MANY_VALUES));
    }
    if header.len().checked_mul(size as u64) != Some(data.len() as u64) {
        return Err(damaged("its length is not what its header says"));
    }
    if data.is_empty() {
        return Ok(Content::Nested(Vec::new()));
    }
    let array =
        Array { data, dtype: &dtype, size, shape: header.shape(), strides: header.strides() };
    let whole = array.slice(0, 0, 1)?;
    Ok(match (&dtype, array.shape.len()) {
        (DType::Record(fields), 1) => {
            let named = fields.iter().filter(|field| !is_padding(field));
            let names = named.map(|field| printable(&field.name)).collect();
            Content::Cells(Sheet::new(Some(names), whole.into_rows()))
        }
        (_, 2) => Content::Cells(Sheet::new(None, whole.into_rows())),
        _ => Content::Nested(vec![Row { line: 1, cells: vec![whole] }]),
    })
}

/// NumPy writes the names of fields in Latin-1 where it can, and npyz reads only UTF-8.
fn with_utf8_header(bytes: &[u8]) -> Cow<'_, [u8]> {
    let &[1, minor, low, high, ref rest @ ..] = &bytes[MAGIC.len()..] else { return bytes.into() };
    let (header, data) = rest.split_at(u16::from_le_bytes([low, high]).into());
    if str::from_utf8(header).is_ok() {
        return bytes.into();
    }
    let header = encoding_rs::mem::decode_latin1(header);
    let length = (header.len() as u16).to_le_bytes();
    [MAGIC, &[1, minor], &length, header.as_bytes(), data].concat().into()
}

/// The gap that NumPy leaves where fields were taken out of a record.
fn is_padding(field: &Field) -> bool {
    let is_raw =
        matches!(&field.dtype, DType::Plain(kind) if kind.type_char() == TypeChar::RawData);
    is_raw && field.name.is_empty()
}

/// Whether npyz can parse the header without overflowing a number or the stack.
fn has_modest_header(bytes: &[u8]) -> bool {
    let length = match bytes.get(MAGIC.len()..) {
        Some(&[1, _, low, high, ..] | &[2 | 3, _, low, high, 0, 0, ..]) => {
            u16::from_le_bytes([low, high])
        }
        _ => return false,
    };
    let Some(header) = bytes.get(10..10 + usize::from(length)) else { return false };
    let text = String::from_utf8_lossy(header);
    let shape = text.rsplit("shape").next().unwrap_or_default();
    let mut sides = shape.split(|c: char| !c.is_ascii_digit()).filter(|side| !side.is_empty());
    let mut depths = text.chars().scan(0, |depth, c| {
        *depth += i32::from("([{".contains(c)) - i32::from(")]}".contains(c));
        Some(*depth)
    });
    header.len() <= MAX_HEADER_BYTES
        && depths.all(|depth| depth < 8)
        && sides.clone().count() <= 32
        && sides
            .try_fold(1u64, |cells, side| cells.checked_mul(side.parse::<u64>().ok()?.max(1)))
            .is_some()
}

struct Array<'a> {
    data: &'a [u8],
    dtype: &'a DType,
    /// Of one element, in bytes.
    size: usize,
    shape: &'a [u64],
    strides: &'a [u64],
}

impl Array<'_> {
    /// The part that starts at an element and runs over the axes from `axis` on.
    fn slice(&self, axis: usize, start: u64, line: u32) -> Result<Value, TableError> {
        let Some(&length) = self.shape.get(axis) else {
            return element(
                &self.data[start as usize * self.size..][..self.size],
                self.dtype,
                line,
            );
        };
        let item = |place: u64| {
            let line = if axis == 0 { place as u32 + 1 } else { line };
            self.slice(axis + 1, start + place * self.strides[axis], line)
        };
        Ok(Value::list(line, (0..length).map(item).collect::<Result<_, _>>()?))
    }
}

fn element(mut bytes: &[u8], dtype: &DType, line: u32) -> Result<Value, TableError> {
    let mut next = |dtype: &DType| {
        let size = dtype.num_bytes().filter(|&size| size > 0);
        let own =
            size.and_then(|size| bytes.split_off(..size)).ok_or(TableError::new(NOT_NUMBERS))?;
        element(own, dtype, line)
    };
    let items: Result<_, _> = match dtype {
        DType::Record(fields) => {
            // Padding holds no number, but must be passed over.
            let values = fields.iter().map(|field| (is_padding(field), next(&field.dtype)));
            values.filter(|(is_padding, _)| !is_padding).map(|(_, value)| value).collect()
        }
        DType::Array(length, inner) => (0..*length).map(|_| next(inner)).collect(),
        DType::Plain(kind) => {
            return Ok(Value {
                line,
                kind: number(bytes, kind).ok_or(TableError::new(NOT_NUMBERS))?,
            });
        }
    };
    Ok(Value::list(line, items?))
}

fn number(bytes: &[u8], kind: &TypeStr) -> Option<Kind> {
    let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
    let bits = match kind.endianness() {
        Endianness::Big => bytes.iter().fold(0, append),
        _ => bytes.iter().rev().fold(0, append),
    };
    let float = |number: f64, digits: u32| match number {
        _ if number >= (1u64 << digits) as f64 => Kind::Inexact,
        _ => scalar(&format!("{number:?}"), '.'),
    };
    Some(match (kind.type_char(), bytes.len()) {
        (TypeChar::Int, size @ 1..=8) => {
            let unused = 64 - 8 * size;
            Kind::Integer(((bits << unused).cast_signed() >> unused).into())
        }
        (TypeChar::Uint, 1..=8) => scalar(&bits.to_string(), '.'),
        (TypeChar::Float, 4) => float(f32::from_bits(bits as u32).into(), f32::MANTISSA_DIGITS),
        (TypeChar::Float, 8) => float(f64::from_bits(bits), f64::MANTISSA_DIGITS),
        _ => return None,
    })
}
