//! Prints the table of speed ratios. Arguments after `--` select rows by their id.
//!
//! In each round, the contenders of a row take turns to read all the pages, so the branch predictor
//! cannot learn a page. The best time for each page is kept, which reduces noise.

mod support;

use std::time::{Duration, Instant};

use support::{
    filters,
    row::{Role, Row},
    rows,
};

/// Each row runs for at least `MIN_ROUNDS` and `MIN_TIME`, to outlast a temporary slowdown.
const MIN_ROUNDS: usize = 9;
const MIN_TIME: Duration = Duration::from_secs(4);

fn main() {
    let filters = filters();
    println!("| Work | tagsift, MB/s | Against, MB/s | Ratio |\n|---|--:|---|--:|");
    let mut max_difference: f64 = 0.0;
    for row in rows::all().iter().filter(|row| filters.is_empty() || filters.contains(&row.id)) {
        max_difference = max_difference.max(row.check());
        let speeds = speeds(row);
        let others = || row.contenders.iter().zip(&speeds).skip(1);
        let peers =
            others().filter(|(contender, _)| matches!(contender.role, Role::Peer | Role::Baseline));
        let fastest = peers.map(|(_, &speed)| speed).reduce(f64::max).expect("a rival");
        let against: Vec<String> = others()
            .map(|(contender, speed)| {
                let suffix = if contender.role == Role::PartialWork { " (does less)" } else { "" };
                format!("{} {speed:.0}{suffix}", contender.name)
            })
            .collect();
        println!(
            "| {} | {:.0} | {} | {:.2} |",
            row.title,
            speeds[0],
            against.join(", "),
            speeds[0] / fastest
        );
    }
    println!(
        "\nIn each row, the peers read as much as tagsift to within {:.1}%.",
        100.0 * max_difference
    );
}

/// Returns the speed of each contender, in MB/s.
fn speeds(row: &Row) -> Vec<f64> {
    let (mut best, start) = (vec![Vec::new(); row.contenders.len()], Instant::now());
    for _ in (0..).take_while(|&round| round < MIN_ROUNDS || start.elapsed() < MIN_TIME) {
        for (contender, best) in row.contenders.iter().zip(&mut best) {
            let times = row.times(contender);
            best.resize(times.len(), Duration::MAX);
            best.iter_mut().zip(times).for_each(|(best, time)| *best = time.min(*best));
        }
    }
    let speed = |(contender, best): (_, Vec<Duration>)| {
        row.bytes(contender) as f64 / best.iter().sum::<Duration>().as_secs_f64() / 1e6
    };
    row.contenders.iter().zip(best).map(speed).collect()
}
