//! One wildcard pattern, matched byte by byte as git does.

#[derive(Clone, Debug)]
pub struct Glob(Vec<Part>);

#[derive(Clone, Debug)]
enum Part {
    /// One byte of a set: a letter, `?` or a class in brackets.
    Byte(Bytes),
    /// `*`: any bytes but `/`.
    Name,
    /// `**/`: any number of folders, or none.
    Folders,
    /// `/**` at the end: any bytes.
    Rest,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Case {
    #[default]
    Exact,
    /// As under `core.ignoreCase`, which is only about ASCII letters.
    Ignored,
}

type Invalid = &'static str;

impl Glob {
    pub fn new(pattern: &[u8], case: Case) -> Result<Self, Invalid> {
        let (mut parts, mut rest) = (Vec::new(), pattern);
        while let Some(&first) = rest.first() {
            let before = &pattern[..pattern.len() - rest.len()];
            let part = match first {
                b'*' => stars(before, &mut rest),
                b'[' => Part::Byte(class(&mut rest, case)?),
                b'?' => {
                    rest = &rest[1..];
                    Part::Byte(Bytes::of(*b"/", case).complement())
                }
                _ => {
                    let letter = letter(&mut rest).ok_or("it ends with a lone `\\`")?;
                    Part::Byte(Bytes::of([letter], case))
                }
            };
            parts.push(part);
        }
        Ok(Self(parts))
    }

    /// It takes time in proportion to the two lengths multiplied, however many stars there are.
    pub fn matches(&self, text: &[u8]) -> bool {
        let differs = |part: Option<&Part>, byte: Option<&u8>| match (part, byte) {
            (Some(Part::Byte(set)), Some(&byte)) => !set.has(byte),
            _ => false,
        };
        if differs(self.0.first(), text.first()) || differs(self.0.last(), text.last()) {
            return false;
        }
        // For each length, whether the parts so far can match that much of the text.
        let mut reached = vec![false; text.len() + 1];
        reached[0] = true;
        for part in &self.0 {
            let Some(first) = reached.iter().position(|&it| it) else { return false };
            match part {
                Part::Byte(set) => {
                    for end in (first..text.len()).rev() {
                        reached[end + 1] = reached[end] && set.has(text[end]);
                    }
                    reached[first] = false;
                }
                Part::Name => (first..text.len())
                    .for_each(|end| reached[end + 1] |= reached[end] && text[end] != b'/'),
                Part::Folders => {
                    (first..text.len()).for_each(|end| reached[end + 1] |= text[end] == b'/');
                }
                Part::Rest => reached[first..].fill(true),
            }
        }
        reached[text.len()]
    }
}

/// A set with one bit for each byte.
#[derive(Clone, Debug)]
struct Bytes([u128; 2]);

impl Bytes {
    fn of(members: impl IntoIterator<Item = u8>, case: Case) -> Self {
        let forms = members.into_iter().flat_map(|byte| match case {
            Case::Exact => [byte; 2],
            Case::Ignored => [byte.to_ascii_lowercase(), byte.to_ascii_uppercase()],
        });
        let mut bits = [0; 2];
        forms.for_each(|byte| bits[usize::from(byte / 128)] |= 1 << (byte % 128));
        Self(bits)
    }

    fn complement(self) -> Self {
        Self(self.0.map(|bits| !bits))
    }

    fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte / 128)] & (1 << (byte % 128)) != 0
    }
}

/// Takes one byte, which a backslash may quote.
fn letter(rest: &mut &[u8]) -> Option<u8> {
    match *rest.split_off_first()? {
        b'\\' => rest.split_off_first().copied(),
        plain => Some(plain),
    }
}

/// Several stars cross folders only where they are a whole part of the path.
fn stars(before: &[u8], rest: &mut &[u8]) -> Part {
    let count = rest.iter().take_while(|&&byte| byte == b'*').count();
    *rest = &rest[count..];
    match (count, before, &rest[..]) {
        (2.., [] | [.., b'/'], []) => Part::Rest,
        (2.., [] | [.., b'/'], [b'/', ..]) => {
            *rest = &rest[1..];
            Part::Folders
        }
        _ => Part::Name,
    }
}

/// Takes a class such as `[a-z_]`, `[!0-9]` or `[[:upper:]]`. A `]` that comes first is a member.
fn class(rest: &mut &[u8], case: Case) -> Result<Bytes, Invalid> {
    const UNCLOSED: Invalid = "a `[` is never closed";
    let is_negated = matches!(rest.get(1), Some(b'!' | b'^'));
    *rest = &rest[1 + usize::from(is_negated)..];
    let mut members = Vec::new();
    while members.is_empty() || rest.first() != Some(&b']') {
        if let Some(name) = class_name(rest) {
            members.extend((0..=u8::MAX).filter(named_class(name)?));
            *rest = &rest["[::]".len() + name.len()..];
            continue;
        }
        let low = letter(rest).ok_or(UNCLOSED)?;
        members.push(low);
        if rest.first() == Some(&b'-') && rest.get(1) != Some(&b']') {
            *rest = &rest[1..];
            members.extend(low..=letter(rest).ok_or(UNCLOSED)?);
        }
    }
    *rest = &rest[1..];
    // No class matches a `/`.
    members.retain(|&byte| byte != b'/');
    members.extend(is_negated.then_some(b'/'));
    let class = Bytes::of(members, case);
    Ok(if is_negated { class.complement() } else { class })
}

fn class_name(text: &[u8]) -> Option<&[u8]> {
    let inside = text.strip_prefix(b"[:")?;
    inside[..memchr::memchr(b']', inside)?].strip_suffix(b":")
}

fn named_class(name: &[u8]) -> Result<fn(&u8) -> bool, Invalid> {
    Ok(match name {
        b"alnum" => u8::is_ascii_alphanumeric,
        b"alpha" => u8::is_ascii_alphabetic,
        b"blank" => |byte| b" \t".contains(byte),
        b"cntrl" => u8::is_ascii_control,
        b"digit" => u8::is_ascii_digit,
        b"graph" => u8::is_ascii_graphic,
        b"lower" => u8::is_ascii_lowercase,
        b"print" => |byte| (b' '..=b'~').contains(byte),
        b"punct" => u8::is_ascii_punctuation,
        b"space" => |byte| b" \t\n\r".contains(byte),
        b"upper" => u8::is_ascii_uppercase,
        b"xdigit" => u8::is_ascii_hexdigit,
        _ => return Err("it names a class of characters that does not exist"),
    })
}
