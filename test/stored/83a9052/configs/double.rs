fn double(n: u8) -> u8 { n * 2 }
