//! From Rust to `pkg/`: the WebAssembly modules, their JavaScript bindings and their types.

use std::collections::BTreeMap;
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use wasm_bindgen_cli_support::Bindgen;

use crate::npm::Npm;
use crate::process::Run;
use crate::project::{Project, when_changed};
use crate::toolchain::{self, TARGET, Toolchain};

/// The Cargo profile of WebAssembly builds.
const PROFILE: &str = "wasm";

/// A browser optimises hot functions while the first run waits, at a cost that grows faster than their
/// size. So LLVM and wasm-opt inline little, and unroll no loop of unknown length. Optimising for size goes
/// too far: it slows the kernels tenfold.
const LITTLE_INLINING: [&str; 2] =
    ["-Copt-level=2", "-Cllvm-args=-inline-threshold=60 -unroll-runtime=false"];

/// A panic keeps its message but not its file and line, which a `--fast` build gives.
const NO_LOCATIONS: &str = "-Zlocation-detail=none";

/// How much time goes into the last crate. Both kinds use the same compiled dependencies.
#[derive(Clone, Copy, Hash, PartialEq)]
pub enum Finish {
    /// Incremental, with function names kept for stack traces and profilers.
    Fast,
    /// LTO, then wasm-opt.
    Optimised,
}

/// The two modules. Each is the same crate, with other exports.
#[derive(Clone, Copy, PartialEq)]
enum Module {
    Engine,
    /// What a first visit does not need.
    Tools,
}

/// What goes into the modules, beside the compiler.
const SOURCES: [&str; 7] = ["src", "models", "build.rs", "Cargo.toml", "Cargo.lock", ".cargo", "xtask/src"];

/// Brings `pkg/` up to date.
pub fn build(project: &Project, finish: Finish) -> Result<()> {
    let optimiser = (finish == Finish::Optimised).then(|| Npm::set_up(project)).transpose()?;
    let (toolchain, pkg) = (Toolchain::find_or_install(project)?, project.root.join("pkg"));
    let mut sources = BTreeMap::new();
    SOURCES.iter().try_for_each(|name| read_all(&project.root.join(name), &mut sources))?;
    let compiler = (toolchain.target_folder(project), project.command("rustc").arg("--version").read()?);
    // Cargo remembers one build of a crate, so left to itself it would make both modules anew each time.
    when_changed(&pkg.join(".stamp"), (sources, compiler, finish), || {
        if pkg.exists() {
            fs::remove_dir_all(&pkg)?;
        }
        for (module, folder) in [(Module::Engine, pkg.clone()), (Module::Tools, pkg.join("tools"))] {
            bind(compile(project, &toolchain, module, finish)?, &folder)
                .context("cannot generate the bindings in pkg/")?;
            let (Some(npm), file) = (&optimiser, folder.join("eigendrift_bg.wasm")) else { continue };
            npm.exec("wasm-opt")
                .args(["-O2", "--one-caller-inline-max-function-size=20"])
                // Copies of one generic function then lie side by side, where gzip finds them.
                .args(["--reorder-functions-by-name", "--strip-debug"])
                .arg(&file)
                .arg("-o")
                .arg(&file)
                .prepare()?;
        }
        Ok(())
    })
}

fn read_all(path: &Path, files: &mut BTreeMap<PathBuf, Vec<u8>>) -> Result<()> {
    if path.is_dir() {
        return fs::read_dir(path)?.try_for_each(|entry| read_all(&entry?.path(), files));
    }
    files.insert(path.to_owned(), fs::read(path).with_context(|| format!("cannot read {}", path.display()))?);
    Ok(())
}

fn compile(project: &Project, toolchain: &Toolchain, module: Module, finish: Finish) -> Result<Vec<u8>> {
    let folder = toolchain.target_folder(project);
    let mut cargo = toolchain.cargo(project, "rustc");
    // The crate type is given here so that native builds make no dynamic library.
    cargo.args(["--lib", "--crate-type", "cdylib", "--profile", PROFILE]);
    cargo.arg("--").arg(toolchain::checkout_flag(project));
    cargo.args((module == Module::Tools).then_some("--cfg=tools"));
    match finish {
        Finish::Fast => cargo.arg(format!("-Cincremental=target/wasm-incremental/{}", module as u8)),
        Finish::Optimised => {
            cargo.args(["-Clto=fat", "-Ccodegen-units=1"]).args(LITTLE_INLINING).arg(NO_LOCATIONS)
        }
    };

    // Cargo's own lock ends before the module is read, when another checkout could replace it.
    let _lock = lock(&folder).with_context(|| format!("cannot lock {}", folder.display()))?;
    cargo.prepare()?;
    let module = folder.join(TARGET).join(PROFILE).join("eigendrift.wasm");
    fs::read(&module).with_context(|| format!("cannot read {}", module.display()))
}

fn lock(folder: &Path) -> std::io::Result<File> {
    fs::create_dir_all(folder)?;
    let file = File::create(folder.join("xtask.lock"))?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => {
            eprintln!("Waiting for another build in {}", folder.display());
            file.lock()?;
        }
        Err(TryLockError::Error(error)) => return Err(error),
    }
    Ok(file)
}

fn bind(module: Vec<u8>, pkg: &Path) -> Result<()> {
    Bindgen::new()
        .input_bytes("eigendrift", module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .generate(pkg)
}
