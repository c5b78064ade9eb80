//! Runs every comparison with the peer libraries under criterion.

mod support;

use std::time::Duration;

use criterion::{Criterion, SamplingMode, Throughput, criterion_group, criterion_main};

fn compare(criterion: &mut Criterion) {
    for row in support::rows::all() {
        let mut group = criterion.benchmark_group(&row.id);
        group.sampling_mode(SamplingMode::Flat);
        let mut is_checked = false;
        for contender in &row.contenders {
            group.throughput(Throughput::BytesDecimal(row.bytes(contender) as u64));
            group.bench_function(contender.name, |bencher| {
                if !std::mem::replace(&mut is_checked, true) {
                    row.check();
                }
                bencher.iter(|| row.run(contender));
            });
        }
        group.finish();
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(500))
        .measurement_time(Duration::from_secs(3));
    targets = compare
}
criterion_main!(benches);
