//! The wording of messages.

use super::Order;

/// The candidates that `name` could be a misspelling of, the closest first.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    let wanted = name.to_lowercase();
    let length = wanted.chars().count();
    let tolerance = (length / 3).clamp(usize::from(length > 1), 3);
    let mut close: Vec<(usize, &str)> = candidates
        .into_iter()
        .filter(|other| *other != name && other.chars().count().abs_diff(length) <= tolerance)
        // Longer names are not typed by hand, and the distance is quadratic.
        .filter(|other| other.len() <= 200)
        .map(|other| (strsim::osa_distance(&wanted, &other.to_lowercase()), other))
        .filter(|(distance, _)| *distance <= tolerance)
        .collect();
    close.order();
    close.dedup();
    close.into_iter().take(3).map(|(_, other)| other).collect()
}

/// "1 case", "2 cases".
pub fn count(number: usize, noun: &str) -> String {
    let ending = match number {
        1 => "",
        _ if noun.ends_with("ch") => "es",
        _ => "s",
    };
    format!("{number} {noun}{ending}")
}

/// What a caught panic said.
pub fn panic_message(payload: &(dyn std::any::Any + Send)) -> &str {
    let text = payload.downcast_ref::<String>().map(String::as_str);
    text.or_else(|| payload.downcast_ref::<&str>().copied()).unwrap_or("a panic")
}
