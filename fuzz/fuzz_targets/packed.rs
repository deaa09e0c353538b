//! Gzip and workbooks. The input is tried as it is, and then packed, since few mutations get past a checksum.
#![no_main]

use std::io::{Cursor, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// Tildes part the files of the archive, and the first line of each is its name.
fn archive(bytes: &[u8]) -> Option<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for file in bytes.split(|&byte| byte == b'~') {
        let (name, content) = file.split_at(file.iter().position(|&byte| byte == b'\n')?);
        archive.start_file(str::from_utf8(name).ok()?, stored).ok()?;
        archive.write_all(&content[1..]).unwrap();
    }
    Some(archive.finish().ok()?.into_inner())
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::none());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    mkb_fuzz::check(bytes, &[], None);
    let is_archive = bytes.starts_with(b"xl/") || bytes.starts_with(b"mimetype");
    if let Some(packed) = if is_archive { archive(bytes) } else { Some(gzip(bytes)) } {
        mkb_fuzz::check(&packed, &[], None);
    }
});
