//! Shows that time is linear in the input size, on input shapes that often make parsers quadratic.
//!
//! Each shape is read at one size and at ten times that size. If the time grows more than
//! `MAX_RATIO` times, Valgrind counts the instructions, which caches and page faults do not affect.
//! Arguments after `--` select shapes by name.

#[allow(dead_code, reason = "only a part is used")]
#[path = "../../tests/support/archive.rs"]
mod archive;
mod jobs;
mod shapes;
#[path = "../support/mod.rs"]
mod support;

use std::{env, fs, hint::black_box, ops::RangeInclusive, process::Command, time::Duration};

use jobs::Job;
use shapes::Shape;
use support::{filters, time};

/// The last size holds any input whole, which shows work that is quadratic within one chunk.
const CHUNK_SIZES: [usize; 4] = [1, 64, 64 << 10, 1 << 30];
/// The size of the smaller page, in units. A unit is about ten bytes for most shapes.
const UNITS: usize = 10_000;
/// The size of the smaller archive, in units. At this size the archive is longer than the max
/// length of a record header or of a false member.
const ARCHIVE_UNITS: usize = 120_000;
const MAX_RATIO: f64 = 12.0;
/// The min and max number of rounds. The best time for each size is kept. A ratio above `MAX_RATIO`
/// gets more rounds, to distinguish noise from superlinear growth.
const ROUNDS: RangeInclusive<usize> = 2..=8;
/// The environment variable that makes this program run one case for Valgrind, and nothing else.
const CASE_VARIABLE: &str = "TAGSIFT_LINEAR_CASE";

/// Shapes, the jobs that read each of them, and the size of the smaller input in units.
type Table = (&'static [(&'static str, Shape)], &'static [(&'static str, Job)], usize);

const TABLES: [Table; 5] = [
    (shapes::PAGE_SHAPES, jobs::PAGE_JOBS, UNITS),
    (shapes::MARKDOWN_SHAPES, jobs::MARKDOWN_JOBS, UNITS),
    (shapes::ARTICLE_SHAPES, jobs::ARTICLE_JOBS, UNITS),
    (shapes::LOOKAHEAD_SHAPES, jobs::LOOKAHEAD_JOBS, UNITS),
    (shapes::ARCHIVE_SHAPES, jobs::ARCHIVE_JOBS, ARCHIVE_UNITS),
];

/// One shape, read by one job in chunks of one size.
struct Case {
    shape: &'static str,
    job: &'static str,
    chunk_size: usize,
    units: usize,
}

/// How a case's cost grows with ten times the input.
struct Growth {
    time_ratio: f64,
    /// The speed on the larger input, in MB/s.
    speed: f64,
    /// The page faults of ten runs on the smaller input, and of one run on the larger.
    page_faults: [u64; 2],
}

/// Returns the number of minor page faults so far, or 0 on systems other than Linux.
fn page_faults() -> u64 {
    let status = fs::read_to_string("/proc/self/stat").unwrap_or_default();
    status.split(' ').nth(9).and_then(|count| count.parse().ok()).unwrap_or(0)
}

fn measure_growth(small: &[u8], large: &[u8], job: impl Fn(&[u8]) -> usize) -> Growth {
    // The small input is read ten times, so that both measurements take about as long and are
    // equally exposed to noise.
    let measure = |input, runs| {
        let faults_before = page_faults();
        let elapsed = time(|| (0..runs).map(|_| job(input)).sum::<usize>());
        (elapsed, page_faults() - faults_before)
    };
    let [mut ten_small, mut one_large] = [(Duration::MAX, 0); 2];
    let mut time_ratio = f64::MAX;
    for round in 1..=*ROUNDS.end() {
        ten_small = ten_small.min(measure(small, 10));
        one_large = one_large.min(measure(large, 1));
        time_ratio = 10.0 * one_large.0.div_duration_f64(ten_small.0);
        if ROUNDS.contains(&round) && time_ratio <= MAX_RATIO {
            break;
        }
    }
    let speed = large.len() as f64 / one_large.0.as_secs_f64() / 1e6;
    Growth { time_ratio, speed, page_faults: [ten_small.1, one_large.1] }
}

/// Measures and prints the selected shapes of a table.
fn measure_table(&(shapes, jobs, units): &Table) -> Vec<(Case, Growth)> {
    let (filters, mut results) = (filters(), Vec::new());
    let job_names = Vec::from_iter(jobs.iter().map(|job| job.0)).join(" | ");
    println!("\n| Shape | {job_names} | Slowest job in 64 KiB chunks, MB/s |");
    println!("|---|{}--:|", "---|".repeat(jobs.len()));
    for &(shape, generate) in shapes {
        if !filters.iter().all(|word| shape.contains(word)) {
            continue;
        }
        let (small, large) = (generate(units), generate(10 * units));
        let mut min_speed = f64::MAX;
        print!("| `{shape}` ");
        for &(job, run) in jobs {
            let growths = CHUNK_SIZES
                .map(|chunk_size| measure_growth(&small, &large, |input| run(input, chunk_size)));
            print!(
                "| {} ",
                growths.each_ref().map(|it| format!("{:.1}", it.time_ratio)).join(", ")
            );
            min_speed = min_speed.min(growths[2].speed);
            let cases = CHUNK_SIZES.map(|chunk_size| Case { shape, job, chunk_size, units });
            results.extend(cases.into_iter().zip(growths));
        }
        println!("| {min_speed:.1} |");
    }
    results
}

/// Runs the case that [`instructions`] describes in the environment.
fn run_for_valgrind(description: &str) -> Option<()> {
    let [shape, job, chunk_size, units, runs] = description.split('|').collect::<Vec<_>>()[..]
    else {
        return None;
    };
    let (generate, run) = TABLES.iter().find_map(|(shapes, jobs, _)| {
        Some((shapes.iter().find(|it| it.0 == shape)?.1, jobs.iter().find(|it| it.0 == job)?.1))
    })?;
    let chunk_size = chunk_size.parse().ok()?;
    // A tiny input pays for everything that is initialized once.
    run(&generate(1), chunk_size);
    let input = black_box(generate(units.parse().ok()?));
    (0..runs.parse().ok()?).for_each(|_| _ = black_box(run(&input, chunk_size)));
    Some(())
}

/// Returns the instructions that `case` takes on `units` of input, or `None` without Valgrind.
fn instructions(Case { shape, job, chunk_size, .. }: &Case, units: usize) -> Option<f64> {
    let count = |runs: usize| {
        let output = Command::new("valgrind")
            .args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=/dev/null"])
            .arg(env::current_exe().ok()?)
            .env(CASE_VARIABLE, format!("{shape}|{job}|{chunk_size}|{units}|{runs}"))
            .output()
            .ok()
            .filter(|output| output.status.success())?;
        let report = String::from_utf8_lossy(&output.stderr);
        report.split_once("refs:")?.1.lines().next()?.trim().replace(',', "").parse::<f64>().ok()
    };
    // The count without a run is the cost of starting and of generating the input.
    Some(count(1)? - count(0)?)
}

/// Prints the cases whose time grew too much, with the figures that tell why.
///
/// The instructions can also grow too much if the smaller input is below some threshold. Then the
/// larger input is doubled, which takes four times the instructions only if the job is quadratic.
fn explain(results: &[(Case, Growth)]) {
    println!(
        "\n| Shape | Job | Chunk size | Time | Page faults, ten small | One large | Instructions | Doubled again |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for (case, Growth { time_ratio, page_faults: [small, large], .. }) in results {
        let Case { shape, job, chunk_size, units } = *case;
        print!("| `{shape}` | {job} | {chunk_size} | {time_ratio:.1} | {small} | {large} ");
        let Some((small, large)) = instructions(case, units).zip(instructions(case, 10 * units))
        else {
            println!("| needs Valgrind | |");
            continue;
        };
        let doubled = (large / small > MAX_RATIO).then(|| instructions(case, 20 * units)).flatten();
        let doubled = doubled.map(|it| format!("{:.2}", it / large)).unwrap_or_default();
        println!("| {:.1} | {doubled} |", large / small);
    }
}

fn main() {
    if let Ok(description) = env::var(CASE_VARIABLE) {
        return run_for_valgrind(&description).expect("a known case");
    }
    println!(
        "Time for ten times the input, in chunks of {CHUNK_SIZES:?} bytes. The target is {MAX_RATIO}."
    );
    let mut results = Vec::from_iter(TABLES.iter().flat_map(measure_table));
    results.sort_by(|a, b| a.1.time_ratio.total_cmp(&b.1.time_ratio));
    let (count, met) = (results.len(), results.partition_point(|it| it.1.time_ratio <= MAX_RATIO));
    let worst = results.last().expect("a shape with those words in its name").1.time_ratio;
    println!(
        "\nOf {count} ratios, {met} meet the target. The median is {:.1}, and the worst {worst:.1}.",
        results[count / 2].1.time_ratio
    );
    if met < count {
        explain(&results[met..]);
    }
}
