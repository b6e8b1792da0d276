use std::collections::BTreeMap;

fn sample_stock() -> BTreeMap<&'static str, u32> {
    BTreeMap::from([("bolts", 40), ("nuts", 25)])
}
