// ANCHOR: count
fn count_words(text: &str) -> usize {
    text.split_whitespace().count()
}
// ANCHOR_END: count

fn main() {
    assert_eq!(count_words("a tour of  four"), 4);
}
