//! Bytes to lines of text, whatever the encoding and the line ends.

use encoding_rs::{Decoder, UTF_16BE, UTF_16LE, WINDOWS_1252};

#[derive(Default)]
pub struct Lines {
    /// The first bytes, until there are enough to tell UTF-16 by.
    start: Vec<u8>,
    utf16: Option<Decoder>,
    /// The line so far, in UTF-8 or Windows-1252.
    line: Vec<u8>,
    after_return: bool,
}

impl Lines {
    pub fn feed(&mut self, mut bytes: &[u8], take: &mut dyn FnMut(&str)) {
        if self.start.len() < 2 {
            let (head, rest) = bytes.split_at(bytes.len().min(2 - self.start.len()));
            self.start.extend(head);
            let [first, second] = self.start[..] else { return };
            self.utf16 = match [first, second] {
                [0xff, 0xfe] | [1..=255, 0] => Some(UTF_16LE.new_decoder()),
                [0xfe, 0xff] | [0, 1..=255] => Some(UTF_16BE.new_decoder()),
                _ => None,
            };
            self.decode(&[first, second], false, take);
            bytes = rest;
        }
        self.decode(bytes, false, take);
    }

    pub fn finish(mut self, take: &mut dyn FnMut(&str)) {
        let undecoded = if self.start.len() < 2 { self.start.clone() } else { Vec::new() };
        self.decode(&undecoded, true, take);
        if !self.line.is_empty() {
            hand_over(&self.line, take);
        }
    }

    /// The start of a line that has not ended.
    pub fn unfinished(&self) -> &[u8] {
        &self.line
    }

    fn decode(&mut self, bytes: &[u8], is_last: bool, take: &mut dyn FnMut(&str)) {
        let Some(decoder) = &mut self.utf16 else { return self.split(bytes, take) };
        // A unit of two bytes gives at most three, and a few may be left from before, so all of them fit.
        let mut text = String::with_capacity(2 * bytes.len() + 16);
        let _ = decoder.decode_to_string(bytes, &mut text, is_last);
        self.split(text.as_bytes(), take);
    }

    fn split(&mut self, mut bytes: &[u8], take: &mut dyn FnMut(&str)) {
        while let Some(end) = memchr::memchr2(b'\n', b'\r', bytes) {
            if !self.line.is_empty() {
                self.line.extend_from_slice(&bytes[..end]);
                hand_over(&self.line, take);
                self.line.clear();
            } else if end > 0 || bytes[end] == b'\r' || !self.after_return {
                hand_over(&bytes[..end], take);
            }
            self.after_return = bytes[end] == b'\r';
            bytes = &bytes[end + 1..];
        }
        self.line.extend_from_slice(bytes);
    }
}

fn hand_over(line: &[u8], take: &mut dyn FnMut(&str)) {
    match str::from_utf8(line) {
        Ok(line) if line.is_ascii() => take(line),
        Ok(line) => line.trim_start_matches('\u{feff}').split(['\u{85}', '\u{2028}', '\u{2029}']).for_each(take),
        Err(_) => take(&WINDOWS_1252.decode_without_bom_handling(line).0),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_encoding_reads_the_same_however_it_is_cut() {
        let text = "x² – 1\r\n\r\n2·x\r3\n4";
        let units = || "\u{feff}".encode_utf16().chain(text.encode_utf16());
        let forms = [
            text.as_bytes().to_vec(),
            format!("\u{feff}{text}").into_bytes(),
            WINDOWS_1252.encode(text).0.into_owned(),
            units().flat_map(u16::to_le_bytes).collect(),
            units().flat_map(u16::to_be_bytes).collect(),
            units().skip(1).flat_map(u16::to_le_bytes).collect(),
        ];
        for (bytes, size) in forms.iter().flat_map(|bytes| [1, 2, 3, 100].map(|size| (bytes, size))) {
            let (mut lines, mut found) = (Lines::default(), Vec::new());
            bytes.chunks(size).for_each(|chunk| lines.feed(chunk, &mut |line| found.push(line.to_owned())));
            lines.finish(&mut |line| found.push(line.to_owned()));
            assert_eq!(found, ["x² – 1", "", "2·x", "3", "4"], "{bytes:?} in pieces of {size}");
        }
    }
}
