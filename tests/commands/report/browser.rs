//! Drives headless Chromium through the DevTools protocol, on a pair of pipes.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

use serde_json::{Value, json};

use crate::support::Folder;

/// Chromium speaks on descriptors 3 and 4. Its sandbox does not start as root, and it resolves no host.
/// `timeout` turns a hang into a failure.
const LAUNCH: &str = "exec timeout 600 \"${CHROMIUM:-chromium-headless-shell}\" --headless --no-sandbox \
    --disable-gpu --disable-background-networking --host-resolver-rules='MAP * ~NOTFOUND' \
    --window-size=1200,900 --user-data-dir=profile --remote-debugging-pipe 3<&0 4>&1 >browser.log 2>&1";

/// An open page.
pub(super) struct Browser {
    process: Child,
    commands: ChildStdin,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    events: Vec<Value>,
    pub(super) folder: Folder,
}

impl Browser {
    /// Opens the folder's `report.html`.
    pub(super) fn open(folder: Folder) -> Self {
        let mut process = folder.command("sh").args(["-c", LAUNCH]).stdin(Stdio::piped()).spawn().unwrap();
        let (commands, replies) = (process.stdin.take().unwrap(), process.stdout.take().unwrap());
        let replies = BufReader::new(replies);
        let mut browser = Self { process, commands, replies, session: None, events: Vec::new(), folder };
        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": target["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        for domain in ["Page", "Runtime", "Log", "Network"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.events.clear();
        browser.call("Page.navigate", json!({"url": browser.address()}));
        browser.wait_for(|event| event["method"] == "Page.loadEventFired");
        browser
    }

    fn wait_for(&mut self, is_awaited: impl Fn(&Value) -> bool) {
        while !self.events.iter().any(&is_awaited) {
            let event = self.receive();
            self.events.push(event);
        }
    }

    fn address(&self) -> String {
        format!("file://{}", self.folder.path("report.html").display())
    }

    fn receive(&mut self) -> Value {
        let mut message = Vec::new();
        self.replies.read_until(0, &mut message).unwrap();
        assert_eq!(message.pop(), Some(0), "Chromium has gone: {}", self.folder.read("browser.log"));
        let message: Value = serde_json::from_slice(&message).unwrap();
        assert_ne!(message["method"], "Page.javascriptDialogOpening", "{message}");
        message
    }

    pub(super) fn call(&mut self, method: &str, parameters: Value) -> Value {
        let mut command = json!({"id": 1, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        // If Chromium has gone, `receive` says why.
        let _ = self.commands.write_all(format!("{command}\0").as_bytes());
        loop {
            let mut message = self.receive();
            if message["id"] == 1 {
                assert!(message["error"].is_null(), "{command}: {message}");
                return message["result"].take();
            }
            self.events.push(message);
        }
    }

    pub(super) fn evaluate(&mut self, expression: &str) -> Value {
        let mut reply =
            self.call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}));
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].take()
    }

    /// The text of each element that matches.
    pub(super) fn texts(&mut self, selector: &str) -> Vec<String> {
        let expression =
            format!("[...document.querySelectorAll({})].map(e => e.textContent)", json!(selector));
        serde_json::from_value(self.evaluate(&expression)).unwrap()
    }

    pub(super) fn text(&mut self, selector: &str) -> String {
        self.texts(selector).concat()
    }

    pub(super) fn focus(&mut self, selector: &str) {
        self.evaluate(&format!("document.querySelector({}).focus()", json!(selector)));
    }

    /// Types over what a field holds.
    pub(super) fn fill(&mut self, selector: &str, text: &str) {
        self.focus(selector);
        self.evaluate("document.activeElement.select()");
        self.press("Backspace");
        self.call("Input.insertText", json!({"text": text}));
    }

    pub(super) fn press(&mut self, key: &str) {
        let (code, text) = match key {
            "Backspace" => (8, ""),
            "Tab" => (9, ""),
            "Enter" => (13, "\r"),
            " " => (32, " "),
            "ArrowDown" => (40, ""),
            _ => panic!("no code is known for {key}"),
        };
        for kind in ["keyDown", "keyUp"] {
            let event = json!({"type": kind, "key": key, "windowsVirtualKeyCode": code, "text": text});
            self.call("Input.dispatchKeyEvent", event);
        }
    }

    /// Presses a button from the keyboard.
    pub(super) fn activate(&mut self, selector: &str) {
        self.focus(selector);
        self.press("Enter");
    }

    /// Presses a button that saves a file, and waits until that is in the folder.
    pub(super) fn download(&mut self, selector: &str) {
        let behaviour =
            json!({"behavior": "allow", "downloadPath": self.folder.path(""), "eventsEnabled": true});
        self.call("Browser.setDownloadBehavior", behaviour);
        let is_done = |event: &Value| event["params"]["state"] == "completed";
        self.events.retain(|event| !is_done(event));
        self.activate(selector);
        self.wait_for(is_done);
    }

    /// Asserts that the page has logged nothing, thrown nothing, and asked for nothing but itself.
    pub(super) fn finish(mut self) {
        self.evaluate("0");
        let of = |method: &str| Vec::from_iter(self.events.iter().filter(|event| event["method"] == method));
        let complaints =
            ["Runtime.exceptionThrown", "Runtime.consoleAPICalled", "Log.entryAdded"].map(of).concat();
        assert!(complaints.is_empty(), "{complaints:#?}");
        let requests =
            of("Network.requestWillBeSent").into_iter().map(|event| &event["params"]["request"]["url"]);
        assert_eq!(Vec::from_iter(requests), [&json!(self.address())]);
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.commands.write_all(b"{\"id\": 1, \"method\": \"Browser.close\"}\0");
        let _ = self.process.wait();
    }
}
