//! A bar for work that takes more than half a second.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const FRAME: Duration = Duration::from_millis(100);
const WIDTH: usize = 24;

/// Runs `work`, which calls its argument after each of `steps` steps. With fewer than two, the bar
/// only shows that something is happening. It is gone when this returns.
pub fn show<T>(title: &str, steps: usize, work: impl FnOnce(&(dyn Fn() + Sync)) -> T) -> T {
    let bar = &ProgressBar::with_draw_target(Some(steps as u64), ProgressDrawTarget::hidden());
    thread::scope(|scope| {
        let (_running, finished) = mpsc::channel::<()>();
        let draw = move || {
            let still_running =
                |wait| finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
            if still_running(DELAY) {
                bar.set_style(style(title, steps));
                bar.set_draw_target(ProgressDrawTarget::stderr());
                bar.tick();
                while still_running(FRAME) {
                    bar.tick();
                }
                bar.finish_and_clear();
            }
        };
        // Without a thread to spare there is no bar, and the work goes on.
        thread::Builder::new().spawn_scoped(scope, draw).ok();
        work(&|| bar.inc(1))
    })
}

fn style(title: &str, steps: usize) -> ProgressStyle {
    let template = match steps {
        0 | 1 => format!("{title} [{{spinner}}] {{elapsed}}"),
        _ => format!("{title} [{{bar:{WIDTH}}}] {{pos}}/{{len}}"),
    };
    let sweep = (3..=WIDTH).chain((4..WIDTH).rev());
    let frames: Vec<String> =
        sweep.map(|end| format!("{:WIDTH$}", format!("{:>end$}", "==="))).collect();
    let frames: Vec<&str> = frames.iter().map(String::as_str).collect();
    let style = ProgressStyle::with_template(&template);
    style
        .unwrap_or_else(|_| ProgressStyle::default_bar())
        .progress_chars("=> ")
        .tick_strings(&frames)
}
