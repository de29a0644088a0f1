//! The browsers that the tests and the benchmark drive.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

use crate::system;

/// A kind of browser, and where to look for it.
pub struct Browser {
    /// The environment variable that holds its path: read here, and set for the scripts that drive it.
    pub variable: &'static str,
    /// Its own Debian package first, then any that it needs here.
    packages: &'static [&'static str],
    /// Names on the PATH, then the usual places on macOS and Windows.
    programs: &'static [&'static str],
}

/// Chromium or Chrome.
pub const CHROMIUM: Browser = Browser {
    variable: "CHROMIUM",
    packages: &["chromium"],
    programs: &[
        "chromium",
        "chromium-browser",
        "google-chrome",
        "google-chrome-stable",
        "/Applications/Chromium.app/Contents/MacOS/Chromium",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    ],
};

/// Firefox, of any release channel.
pub const FIREFOX: Browser = Browser {
    variable: "FIREFOX",
    packages: &["firefox-esr"],
    programs: &[
        "firefox",
        "firefox-esr",
        "/Applications/Firefox.app/Contents/MacOS/firefox",
        r"C:\Program Files\Mozilla Firefox\firefox.exe",
    ],
};

/// The WebDriver of WebKitGTK, which has Safari's engine. It cannot run without a display, so it gets a virtual one.
pub const WEBKIT: Browser = Browser {
    variable: "WEBKIT",
    packages: &["webkit2gtk-driver", "xvfb", "xauth"],
    programs: &["WebKitWebDriver"],
};

impl Browser {
    /// The path of the browser's program.
    pub fn find_or_install(&self) -> Result<PathBuf> {
        let (variable, package) = (self.variable, self.packages[0]);
        if let Some(chosen) = env::var_os(variable).filter(|path| !path.is_empty()) {
            let found = which::which(&chosen).ok();
            return found.with_context(|| format!("{variable} is {}, which is no program", chosen.display()));
        }
        if let Some(path) = self.find() {
            return Ok(path);
        }
        let missing = || format!("found no {package} (if you have it, set {variable} to its path)");
        system::install(self.packages).with_context(missing)?;
        self.find().with_context(missing)
    }

    fn find(&self) -> Option<PathBuf> {
        self.programs.iter().find_map(|program| which::which(program).ok())
    }
}
