//! Work on many threads whose outcome does not depend on their number.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use crate::error::{Error, Result};

/// The number of threads that can run at once.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Results that wait for earlier ones.
struct Queue<T, C> {
    waiting: BTreeMap<u64, T>,
    next: u64,
    collect: C,
    error: Option<Error>,
}

/// Runs `work` on each of `units` and hands the results to `collect` in the order of the units,
/// until that returns false. Each thread has one of `workers` as its state.
pub fn in_order<W: Send, T: Send>(
    workers: &mut [W],
    units: Range<u64>,
    work: impl Fn(&mut W, u64) -> T + Sync,
    collect: impl FnMut(T) -> Result<bool> + Send,
) -> Result<()> {
    let (issued, stopped) = (AtomicU64::new(units.start), AtomicBool::new(false));
    let queue = Mutex::new(Queue { waiting: BTreeMap::new(), next: units.start, collect, error: None });
    let serve = |worker: &mut W| {
        let _guard = StopOnPanic(&stopped);
        loop {
            let unit = issued.fetch_add(1, Relaxed);
            if unit >= units.end || stopped.load(Relaxed) {
                return;
            }
            let result = work(worker, unit);
            let Ok(mut queue) = queue.lock() else { return };
            let Queue { waiting, next, collect, error } = &mut *queue;
            waiting.insert(unit, result);
            while !stopped.load(Relaxed)
                && let Some(result) = waiting.remove(next)
            {
                *next += 1;
                let go_on = collect(result).map_err(|why| *error = Some(why));
                stopped.fetch_or(go_on != Ok(true), Relaxed);
            }
        }
    };
    let (first, others) = workers.split_first_mut().expect("there is a worker");
    std::thread::scope(|scope| {
        for worker in others {
            // If the system refuses a thread, the others do its work, with the same outcome.
            let _ = std::thread::Builder::new().spawn_scoped(scope, || serve(worker));
        }
        serve(first);
    });
    queue.into_inner().expect("a worker's panic ends the scope").error.map_or(Ok(()), Err)
}

/// Stops all threads if one panics. Otherwise they would work on for ever, as the missing result is never
/// collected.
struct StopOnPanic<'a>(&'a AtomicBool);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        self.0.fetch_or(std::thread::panicking(), Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use super::*;

    #[test]
    fn results_arrive_in_order_and_end_on_request() {
        let mut seen = Vec::new();
        let work = |(): &mut (), unit: u64| {
            std::thread::sleep(Duration::from_micros(unit * 37 % 5 * 200));
            unit
        };
        let collect = |unit| {
            seen.push(unit);
            Ok(unit < 40)
        };
        in_order(&mut [(); 5], 3..u64::MAX, work, collect).unwrap();
        assert_eq!(seen, (3..=40).collect::<Vec<u64>>());
    }

    #[test]
    fn an_error_ends_the_work() {
        let failed = in_order(&mut [(); 2], 0..u64::MAX, |(), _| (), |()| Err(Error::Tool("full".into())));
        assert_eq!(failed.unwrap_err().to_string(), "full");
    }
}
