//! A worker, as the relay holds it.

use std::io::{self, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::thread;

use crossbeam::channel::{Receiver, Sender, unbounded};

use crate::server::link::{self, Order, Report};

/// Dropping it ends the process. Threads serve its pipes, so that a worker that hangs cannot hold the relay up.
pub struct WorkerProcess {
    child: Child,
    orders: Sender<Order>,
    /// It is disconnected once the worker has died.
    pub reports: Receiver<Report>,
}

impl WorkerProcess {
    pub fn start(program: &Path) -> io::Result<WorkerProcess> {
        let mut command = Command::new(program);
        let mut child =
            command.args(["server", "--worker"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let ((orders, unsent), (received, reports)) = (unbounded(), unbounded());
        let worker = WorkerProcess { child, orders, reports };
        thread::Builder::new()
            .spawn(move || unsent.iter().try_for_each(|order| link::send(&mut input, &order)))?;
        thread::Builder::new().spawn(move || {
            link::receive(BufReader::new(output)).all(|report| received.send(report).is_ok())
        })?;
        Ok(worker)
    }

    /// An order to a dead worker is lost, and its successor is told all anew.
    pub fn order(&self, order: Order) {
        self.orders.send(order).ok();
    }
}

impl Drop for WorkerProcess {
    fn drop(&mut self) {
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }
}
