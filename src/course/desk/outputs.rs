//! Keeps the output folder up to date. A large class takes longer to grade than a TA takes to decide, so the
//! batch runs again on a thread of its own, and once for all the decisions that came meanwhile.

use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::Serialize;

use crate::course::batch::Batch;
use crate::document::{Fault, Place};

/// A run fails while a spreadsheet has one of its files open, or another run is writing.
const PAUSE_AFTER_FAILURE: Duration = Duration::from_secs(2);

#[derive(Clone, Debug, Default, Serialize)]
pub(super) struct State {
    /// How many changes the files do not have yet.
    behind: usize,
    /// Why the last run failed.
    failure: Option<String>,
}

pub(super) struct Outputs {
    state: Arc<Mutex<State>>,
    changes: Sender<()>,
}

fn lock(state: &Mutex<State>) -> MutexGuard<'_, State> {
    state.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Outputs {
    pub fn start(batch: Arc<Batch>) -> Result<Self, Fault> {
        let (state, (changes, received)) = (Arc::<Mutex<State>>::default(), mpsc::channel());
        let shared = Arc::clone(&state);
        std::thread::Builder::new().spawn(move || keep_up(&batch, &received, &shared)).map_err(|error| {
            Fault::new(
                Place::default(),
                format!("a thread cannot be started: {error}"),
                "ask for fewer with --jobs",
            )
        })?;
        Ok(Self { state, changes })
    }

    pub fn renew(&self) {
        lock(&self.state).behind += 1;
        _ = self.changes.send(());
    }

    pub fn state(&self) -> State {
        lock(&self.state).clone()
    }
}

fn keep_up(batch: &Batch, changes: &Receiver<()>, state: &Mutex<State>) {
    while changes.recv().is_ok() {
        let count = 1 + changes.try_iter().count();
        while let Err(error) = batch.run(&|_, _| ()) {
            lock(state).failure = error.faults().first().map(Fault::to_string);
            std::thread::sleep(PAUSE_AFTER_FAILURE);
        }
        let mut state = lock(state);
        *state = State { behind: state.behind - count, failure: None };
    }
}
