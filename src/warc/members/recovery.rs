//! Limits the work of searching for the next member after damage, so that it takes linear time.

use super::probe::Confidence;

/// Work on failed members that overlap an earlier failed one counts against a budget. The budget
/// starts at this many bytes.
const BUDGET: u64 = 32 << 20;
/// The budget grows by this much for each byte of the file up to the furthest failure.
const BUDGET_PER_BYTE: u64 = 8;

/// The work that failed members have taken.
#[derive(Debug, Default)]
pub(super) struct RecoveryBudget {
    /// The furthest file offset that any failed member has reached.
    furthest_failure: u64,
    /// The bytes of input and output that have counted against the budget.
    cost: u64,
}

/// How the search for the next member continues.
pub(super) enum SearchPlan {
    /// Candidates up to the offset `end` need this `confidence`.
    Probe { confidence: Confidence, end: u64 },
    /// The input up to this offset is not searched.
    SkipTo(u64),
}

impl RecoveryBudget {
    /// Records the failure of the member at `offset`, which reached the offset `end` and took
    /// `cost` bytes of input and output.
    pub(super) fn record_failure(&mut self, offset: u64, end: u64, cost: u64) {
        if offset < self.furthest_failure {
            self.cost += cost;
        }
        self.furthest_failure = self.furthest_failure.max(end);
    }

    /// Normally any candidate from `offset` onwards that decompresses is tried. Once the budget is
    /// spent, the range that failed members have covered is searched more strictly, and a candidate
    /// whose output is seen not to start a record is ignored. Once twice the budget is spent, that
    /// range is skipped.
    pub(super) fn plan(&self, offset: u64) -> SearchPlan {
        let end = self.furthest_failure;
        let budget = BUDGET.saturating_add(end.saturating_mul(BUDGET_PER_BYTE));
        if self.cost < budget || offset >= end {
            SearchPlan::Probe { confidence: Confidence::Stream, end: u64::MAX }
        } else if self.cost / budget == 1 {
            SearchPlan::Probe { confidence: Confidence::Frame, end }
        } else {
            SearchPlan::SkipTo(end)
        }
    }
}
