//! What the fuzz targets check: no panic, a refusal that names the file, and that a table survives
//! a round trip through CSV.

use moriscope::{Format, Geometry, ReadOptions, Table};

/// Reads bytes in one format. Their length picks the options, so that samples serve as seeds.
pub fn check(bytes: &[u8], format: Format) {
    let mut options = ReadOptions::default();
    options.format = Some(format);
    match bytes.len() % 16 {
        0 => options.origin = Some(vec![-1, i64::from(bytes.len() as u8)]),
        1 => options.rank = Some(2),
        2 => options.h0_column = Some("1".into()),
        3 => options.decimal_mark = Some(','),
        4 => options.names = vec!["t_mod3".into(), "a".into()],
        5 => options.columns = vec!["2".into(), "1".into()],
        6 | 7 => options.format = None,
        _ => {}
    }
    let table = match Table::parse("input", bytes, &options) {
        Ok(table) => table,
        Err(error) => return assert!(error.to_string().starts_with("input"), "{error}"),
    };
    // Names are the user's, and may be any word, even `h0`; the numbers must come back.
    let rows = |table: &Table| {
        let mut csv = Vec::new();
        table.write_csv(&mut csv).expect("writing to memory succeeds");
        let header_end = csv.iter().position(|&byte| byte == b'\n').expect("there is a header");
        csv.split_off(header_end + 1)
    };
    let mut plain = ReadOptions::default();
    plain.rank = Some(table.variables().len());
    let again = Table::parse("output", &rows(&table), &plain).expect("plain CSV is readable");
    assert_eq!(rows(&table), rows(&again));
}

/// Reads bytes as a definition of a variety, in any format, and as an entry of a list.
pub fn check_definition(bytes: &[u8]) {
    for entry in [None, Some(2)] {
        if let Err(error) = Geometry::from_bytes("input", bytes.to_vec(), entry) {
            assert!(error.to_string().starts_with("input"), "{error}");
        }
    }
}
