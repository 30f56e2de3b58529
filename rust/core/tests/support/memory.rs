//! Memory figures for the benchmarks.

/// The most megabytes that this process has held so far.
pub fn peak() -> String {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))
        .and_then(|line| line.trim_end_matches("kB").trim().parse::<f64>().ok())
        .map_or("measured on Linux only".to_owned(), |kb| {
            format!("{:.0}", kb * 1.024e-3)
        })
}
