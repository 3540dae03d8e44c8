"""Drives toy_runner.c."""
from support import BUILD, ProgramTest

TOY = BUILD / "tests" / "toy_runner"


class ToyTest(ProgramTest):
    def toy(self, *args, out="out", command="run", **options):
        options["env"] = {"TOY_FLAG": str(self.tmp / "flag"), **options.get("env", {})}
        return self.run_program(TOY, command, *args, "--out", out, cwd=self.tmp, **options)

    def statuses(self, out="out"):
        lines = (self.tmp / out / "results.csv").read_text().splitlines()
        return dict(line.split(",")[:2] for line in lines)

    def write(self, name, content):
        path = self.tmp / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path
