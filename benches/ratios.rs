//! Prints the table of ratios. Words after `--` choose rows by their id.
//!
//! The entrants of a row take turns, round after round, and each keeps its best time. So a noisy
//! machine slows them alike.

mod support;

use std::{
    env,
    path::{Path, PathBuf},
    process::Command,
    time::Duration,
};

use support::{
    filters,
    rows::{self, Role, Row},
    time,
};

const ROUNDS: usize = 15;
/// Makes this program print only our speed in the first row, for another build of it to read.
const ONLY_OURS: &str = "--only-ours";

fn main() {
    let rows = rows::all();
    if env::args().any(|argument| argument == ONLY_OURS) {
        return println!("{}", speeds(&rows[0], 1)[0]);
    }
    let filters = filters();
    let is_chosen = |id: &str| filters.is_empty() || filters.iter().any(|filter| filter == id);
    let fat_lto = is_chosen("lto").then(build_with_fat_lto);

    println!(
        "| Work | tagsift, MB/s | Against, MB/s | Ratio | With tuned html5gum | Target |\n|---|--:|---|--:|--:|--:|"
    );
    let mut difference: f64 = 0.0;
    for row in rows.iter().filter(|row| is_chosen(&row.id)) {
        difference = difference.max(row.check());
        let speeds = speeds(row, row.entrants.len());
        let others = || row.entrants.iter().zip(&speeds).skip(1);
        let fastest = |role| {
            others()
                .filter(|(entrant, _)| entrant.role == role)
                .map(|(_, &speed)| speed)
                .reduce(f64::max)
        };
        let rival = fastest(Role::Rival).expect("a rival");
        let tuned = fastest(Role::TunedRival).map(|tuned| tuned.max(rival));
        let against: Vec<String> = others()
            .map(|(entrant, speed)| {
                let remark = if entrant.role == Role::DoesLess { " (does less)" } else { "" };
                format!("{} {speed:.0}{remark}", entrant.name)
            })
            .collect();
        print_row(&row.title, speeds[0], &against.join(", "), [Some(rival), tuned], row.target);
    }
    if let Some(fat_lto) = fat_lto {
        let builds = [env::current_exe().expect("a path to this program"), fat_lto];
        let [mut default, mut fat] = [0.0_f64; 2];
        for _ in 0..5 {
            (default, fat) = (default.max(speed_of(&builds[0])), fat.max(speed_of(&builds[1])));
        }
        print_row(
            "Cargo's default release profile",
            default,
            &format!("fat LTO {fat:.0}"),
            [Some(fat), None],
            Some(0.9),
        );
    }
    println!("\nIn each row, all sides read the same amount to within {:.1}%.", 100.0 * difference);
}

/// The best speed, in MB/s, of each of the first `count` entrants.
fn speeds(row: &Row, count: usize) -> Vec<f64> {
    let mut best = vec![Duration::MAX; count];
    for _ in 0..ROUNDS {
        for (entrant, best) in row.entrants.iter().zip(&mut best) {
            *best = time(|| row.run(entrant)).min(*best);
        }
    }
    row.entrants
        .iter()
        .zip(best)
        .map(|(entrant, best)| row.bytes(entrant) as f64 / best.as_secs_f64() / 1e6)
        .collect()
}

/// Prints our speed with its ratio to each of the `rivals`, and marks a ratio below the `target`.
fn print_row(title: &str, ours: f64, against: &str, rivals: [Option<f64>; 2], target: Option<f64>) {
    let [ratio, tuned] = rivals.map(|rival| match rival.map(|rival| ours / rival) {
        Some(ratio) if Some(ratio) < target => format!("{ratio:.2}, **missed**"),
        Some(ratio) => format!("{ratio:.2}"),
        None => String::new(),
    });
    let target = target.map(|target| target.to_string()).unwrap_or_default();
    println!("| {title} | {ours:.0} | {against} | {ratio} | {tuned} | {target} |");
}

fn build_with_fat_lto() -> PathBuf {
    eprintln!("Building this program again with fat LTO");
    let build = Command::new(env!("CARGO"))
        .args([
            "bench",
            "--bench",
            "ratios",
            "--profile",
            "lto",
            "--no-run",
            "--message-format",
            "json",
        ])
        .output()
        .expect("Cargo");
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let messages =
        serde_json::Deserializer::from_slice(&build.stdout).into_iter::<serde_json::Value>();
    let mut ours = messages.flatten().filter(|message| message["target"]["name"] == "ratios");
    ours.find_map(|message| Some(message["executable"].as_str()?.into())).expect("an executable")
}

fn speed_of(program: &Path) -> f64 {
    let output = Command::new(program).arg(ONLY_OURS).output().expect("a build of this program");
    String::from_utf8_lossy(&output.stdout).trim().parse().expect("a speed")
}
