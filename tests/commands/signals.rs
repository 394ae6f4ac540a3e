//! Signals. Each test waits for the program to say where it is, never for a time.

use std::fs;
use std::io::{BufRead, BufReader, Lines, Read, Write};
use std::process::{Child, ChildStderr, ChildStdin, Command, Stdio};
use std::thread;
use std::time::Duration;

use crate::support::{FIGURE_1, Folder, Run, crown, granted, pairs, slow_to_check, unprovable};

/// A run in the background. It is killed if its test fails.
struct Running {
    child: Child,
    notes: Lines<BufReader<ChildStderr>>,
}

impl Running {
    fn start(folder: &Folder, arguments: &str) -> Self {
        let mut child = folder.rolemin(arguments).stdin(Stdio::piped()).spawn().unwrap();
        Self { notes: BufReader::new(child.stderr.take().unwrap()).lines(), child }
    }

    /// A search that never ends by itself, once it has shown its progress.
    fn searching(folder: &Folder) -> Self {
        let mut run = Self::start(folder, "mine in.rmp -o out --time-limit none --threads 1");
        run.wait_for(" roles, lower bound ");
        run
    }

    fn wait_for(&mut self, text: &str) {
        assert!(self.notes.any(|line| line.unwrap().contains(text)), "the run ended without {text:?}");
    }

    fn signal(&self, name: &str) {
        Run::of(Command::new("sh").arg("-c").arg(format!("kill -s {name} {}", self.child.id()))).exits(0);
    }

    /// Sends SIGINT and closes the input at once, with all on one core where the main thread yields to the others.
    fn interrupt_with_its_feed(&self, feed: ChildStdin) {
        let script = "set -e
            read -r _ || true
            core=$(grep Cpus_allowed_list /proc/self/status | grep -oE '[0-9]+$')
            { taskset -pc $core $$; taskset -apc $core $0; } > /dev/null
            chrt --idle -p 0 $0
            kill -s INT $0
            exec >&-";
        let id = self.child.id().to_string();
        // The shell goes on when `wait` closes its input. By then it has the only end of the feed.
        let shell = Command::new("sh").args(["-c", script, &id]).stdin(Stdio::piped()).stdout(feed).spawn();
        assert!(shell.unwrap().wait().unwrap().success());
    }

    fn finish(mut self) -> Run {
        let mut stdout = String::new();
        self.child.stdout.take().unwrap().read_to_string(&mut stdout).unwrap();
        let stderr = self.notes.by_ref().map(Result::unwrap).collect();
        Run { status: self.child.wait().unwrap().code(), stdout, stderr }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn folder_with_old_output() -> Folder {
    let folder = Folder::with_input(&unprovable());
    folder.write("out", "old");
    folder
}

#[track_caller]
fn assert_untouched(folder: &Folder) {
    assert_eq!(folder.read("out"), "old");
    assert_eq!(folder.names(), ["in.rmp", "out"]);
}

#[test]
fn sigint_and_sigterm_save_the_best_policy() {
    for (signal, status) in [("INT", 130), ("TERM", 143)] {
        let folder = folder_with_old_output();
        let run = Running::searching(&folder);
        run.signal(signal);
        run.finish().exits(status).prints("interrupted").prints("not proven").prints("Saved the policy");
        assert_eq!(granted(&folder.json("out")), pairs(&unprovable()));
        assert_eq!(folder.names(), ["in.rmp", "out"]);
    }
}

#[test]
fn a_signal_during_the_check_of_a_start_saves_a_policy() {
    let folder = Folder::with_input(&crown(40));
    folder.write("p.json", slow_to_check());
    let mut run = Running::start(&folder, "mine in.rmp --start-from p.json -o out --time-limit none");
    run.wait_for("checking the start");
    run.signal("TERM");
    run.finish().exits(143).prints("no time to check its certificate").prints("Saved the policy");
    assert_eq!(granted(&folder.json("out")), pairs(&crown(40)));
}

#[test]
fn a_signal_ends_a_wait_for_input() {
    let folder = folder_with_old_output();
    let mut run = Running::start(&folder, "mine - -o out");
    run.wait_for("reading");
    run.signal("TERM");
    run.finish().exits(143).notes("no policy was written");
    assert_untouched(&folder);
}

#[test]
fn input_that_ctrl_c_cut_short_is_not_searched() {
    for (command, result) in [("mine", "policy"), ("suggest", "table")] {
        let folder = folder_with_old_output();
        let mut run = Running::start(&folder, &format!("{command} - -o out"));
        let mut feed = run.child.stdin.take().unwrap();
        feed.write_all(FIGURE_1.as_bytes()).unwrap();
        run.wait_for("reading");
        run.interrupt_with_its_feed(feed);
        run.finish().exits(130).notes(&format!("no {result} was written"));
        assert_untouched(&folder);
    }
}

#[test]
fn a_later_signal_ends_a_save_that_is_stuck() {
    let folder = Folder::with_input(&unprovable());
    Run::of(folder.command("mkfifo").arg("out")).exits(0);
    let mut run = Running::searching(&folder);
    // Two at once count as one.
    run.signal("INT");
    run.signal("INT");
    run.wait_for("Still saving");
    run.signal("INT");
    run.finish().exits(130).notes("before the output was complete");
}

#[test]
fn sigkill_early_in_the_search_leaves_the_old_file() {
    let folder = folder_with_old_output();
    let run = Running::searching(&folder);
    run.signal("KILL");
    assert_eq!(run.finish().status, None);
    assert_untouched(&folder);
}

#[test]
fn sigkill_in_a_long_run_leaves_a_whole_policy_to_go_on_from() {
    let start = |options| {
        let folder = folder_with_old_output();
        let run =
            Running::start(&folder, &format!("mine in.rmp -o out --time-limit none --threads 1 {options}"));
        (folder, run)
    };
    for (folder, mut run) in ["--method auto", "--method decision"].map(start) {
        run.wait_for("Saved the best policy so far");
        run.signal("KILL");
        assert_eq!(run.finish().status, None);
        assert_eq!(granted(&folder.json("out")), pairs(&unprovable()));
        folder.run("verify in.rmp --policy out").exits(0);
        folder.run("mine in.rmp --start-from out --time-limit 0").exits(0).prints("Started from out");
    }
}

#[test]
fn sigkill_in_the_middle_of_a_write_leaves_the_old_file() {
    let folder = folder_with_old_output();
    let mut run = Running::start(&folder, "generate --users 4000000000 -o out");
    let descriptors = format!("/proc/{}/fd", run.child.id());
    let is_draft = |entry: fs::DirEntry| {
        fs::read_link(entry.path())
            .is_ok_and(|path| path.starts_with(folder.path("").canonicalize().unwrap()))
            && fs::metadata(entry.path()).is_ok_and(|file| file.len() > 1000)
    };
    while !fs::read_dir(&descriptors).unwrap().flatten().any(is_draft) {
        assert!(run.child.try_wait().unwrap().is_none());
        thread::sleep(Duration::from_millis(5));
    }
    run.signal("KILL");
    assert_eq!(run.finish().status, None);
    assert_eq!(folder.read("out"), "old");
    // Only a file system with unnamed files can promise that nothing is left behind.
    let flags = rustix::fs::OFlags::TMPFILE | rustix::fs::OFlags::WRONLY;
    let has_unnamed_files = rustix::fs::open(folder.path(""), flags, rustix::fs::Mode::RUSR).is_ok();
    assert_eq!(folder.names().len(), if has_unnamed_files { 2 } else { 3 });
}
