"""The installed tree and the Debian package work away from the checkout."""
import os
import re
import shlex
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import BUILD, ROOT, ProgramTest

PROGRAMS = ("stencil-ref", "stencil-suite", "stencil-replay")
CONSUMER = Path(__file__).parent / "consumer"


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, f"{command}\n{done.stdout[-3000:]}\n{done.stderr[-3000:]}"
    return done.stdout


def build_consumer(folder, *options):
    call("cmake", "-S", CONSUMER, "-B", folder, *options)
    call("cmake", "--build", folder)
    return call(folder / "consumer")


class Installed(ProgramTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="stencilproof-")
        cls.addClassCleanup(folder.cleanup)
        cls.scratch = Path(folder.name)
        call("cmake", "--install", BUILD, "--prefix", cls.scratch / "first")
        cls.prefix = (cls.scratch / "first").rename(cls.scratch / "moved préfix")

    def assert_runs_suite_and_replay(self, prefix):
        suite, replay = prefix / "bin" / "stencil-suite", prefix / "bin" / "stencil-replay"
        self.assertIn(str(prefix / "lib" / "stencilproof"),
                      call(suite, "info", "--target", "reference", cwd=self.tmp))
        for target, cases in (("reference,bits=2", r"\.sweep\."), ("softpipe", r"\.disabled\.")):
            self.assertIn("Verdict: pass", call(suite, "run", "--target", target, "--level",
                                                "quick", "--filter", cases, cwd=self.tmp))
        traces = prefix / "share" / "stencilproof" / "traces"
        self.assertEqual(set(os.listdir(traces)),
                         {path.name for folder in ("captures", "recordings")
                          for path in (ROOT / "traces" / folder).iterdir()})
        lines = call(replay, "run", traces / "mirror.trace", "--target", "softpipe", cwd=self.tmp)
        self.assertRegex(lines, r"glDrawArrays\t256\t192\t[0-9a-f]{8}\t[1-9]")
        call(replay, "check", traces / "mirror.trace", "--target", "llvmpipe", cwd=self.tmp)

    def test_the_tree_runs_after_it_is_moved(self):
        self.assert_runs_suite_and_replay(self.prefix)

    def test_nothing_for_tests_is_installed(self):
        self.assertEqual(sorted(os.listdir(self.prefix / "bin")), sorted(PROGRAMS))
        self.assertEqual([path.name for path in self.prefix.rglob("*.so")], ["libstencilref-gl.so"])
        driver = self.prefix / "lib" / "stencilproof" / "libstencilref-gl.so"
        self.assertNotIn(b"FAULT", driver.read_bytes())

    def test_the_debian_package_runs_and_names_what_it_needs(self):
        call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.tmp, cwd=self.tmp)
        package, = self.tmp.glob("stencilproof_*.deb")
        depends = call("dpkg-deb", "--field", package, "Depends")
        for name in ("libc6", "libegl1", "zlib1g", "libjansson", "libpng", "libsnappy", "libzstd",
                     "libbrotli"):
            self.assertIn(name, depends)
        call("dpkg-deb", "--extract", package, self.tmp / "root")
        self.assert_runs_suite_and_replay(self.tmp / "root" / "usr")

    def test_a_project_finds_the_cmake_package(self):
        self.assertEqual(build_consumer(self.tmp, f"-DCMAKE_PREFIX_PATH={self.prefix}"),
                         "1 15 15\n")

    def test_pkg_config_builds_a_program(self):
        prefix = self.tmp / "plain"  # pkg-config does not quote its own folder
        prefix.symlink_to(self.prefix)
        folder = next(prefix.glob("lib*/**/pkgconfig"))
        flags = call("pkg-config", "--cflags", "--libs", "stencilref",
                     env={**os.environ, "PKG_CONFIG_PATH": str(folder)})
        call("cc", CONSUMER / "consumer.c", *shlex.split(flags), "-o", self.tmp / "consumer")
        self.assertEqual(call(self.tmp / "consumer"), "1 15 15\n")

    def commands(self, program):
        listing = call(self.prefix / "bin" / program, "--help").split("Commands:\n")[1]
        return [line.split()[0] for line in listing.split("\n\n")[0].splitlines()]

    def options(self, program, command):
        text = call(self.prefix / "bin" / program, command, "--help").split("\nOptions:\n")[1]
        return re.findall(r"^.{6}(--[\w-]+)", text, re.M)

    def read_man_page(self, program):
        page = self.prefix / "share" / "man" / "man1" / f"{program}.1"
        done = self.run_program(shutil.which("man"), "--warnings", "--nh", "--nj", "-l", page,
                                env={"MANWIDTH": "200", "LC_ALL": "C"})
        self.assertEqual(done.stderr, "")
        return done.stdout

    def test_man_pages_hold_every_command_and_option(self):
        for program in PROGRAMS:
            page = self.read_man_page(program)
            for command in self.commands(program):
                section = page.split(f"\n   {program} {command} ")[1].split(f"\n   {program} ")[0]
                for option in set(self.options(program, command)) - {"--help"}:
                    self.assertRegex(section, rf"\n +(-\w, )?{option}\b", f"{program} {command}")

    def test_the_examples_of_the_man_pages_run(self):
        shutil.copy(ROOT / "traces" / "captures" / "mirror.trace", self.tmp)
        for program in PROGRAMS:
            examples = self.read_man_page(program).split("EXAMPLES\n")[1].split("\n\n")[0]
            for name, *words in map(shlex.split, examples.splitlines()):
                call(self.prefix / "bin" / name, *words, cwd=self.tmp)

    def complete(self, program, *words):
        script = ('. "$1"; shift; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); '
                  '_stencilproof "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; '
                  'echo "${COMPREPLY[@]}"')
        file = self.prefix / "share" / "bash-completion" / "completions" / program
        return call("bash", "-c", script, "bash", file, self.prefix / "bin" / program,
                    *words).split()

    def test_completion(self):
        for program in PROGRAMS:
            self.assertEqual(self.complete(program, "")[2:], self.commands(program))
            for command in self.commands(program):
                self.assertEqual(self.complete(program, command, "--"),
                                 self.options(program, command))
        self.assertEqual(self.complete("stencil-suite", "run", "--level", "e"), ["exhaustive"])
        self.assertEqual(self.complete("stencil-suite", "run", "--target", "=", "z"), ["zink"])
        self.assertEqual(self.complete("stencil-replay", "verify", "--target", "system,r"),
                         ["system,renderer="])
        self.assertEqual(self.complete("stencil-suite", "run", "--json", "--lev"), ["--level"])
        self.assertEqual(self.complete("stencil-ref", "eval", "--sfail", "incr_"), ["incr_wrap"])
        self.assertEqual(self.complete("stencil-ref", "eval", "--depth", ""), ["pass", "fail"])
        self.assertEqual(self.complete("stencil-replay", "run", ""), [])


class Fetched(ProgramTest):
    def test_a_project_fetches_the_library_and_needs_nothing_else(self):
        # A repository of the files as they are now, since the checkout may have no commits of them.
        repository = self.tmp / "repository"
        shutil.copytree(ROOT, repository, ignore=shutil.ignore_patterns(".git", "build*"))
        for words in ("init -q -b main", "add -A",
                      "-c user.name=test -c user.email=test@invalid -c commit.gpgsign=false "
                      "commit -q -m test"):
            call("git", *words.split(), cwd=repository)
        absent = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{name}=ON"
                  for name in ("ZLIB", "PNG", "Python3", "PkgConfig")]
        self.assertEqual(build_consumer(self.tmp / "build", f"-DREPOSITORY={repository.as_uri()}",
                                        *absent), "1 15 15\n")


if __name__ == "__main__":
    unittest.main()
