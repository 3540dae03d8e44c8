"""Drives toy_runner.c."""
import json

from support import BUILD, ProgramTest

TOY = BUILD / "tests" / "toy_runner"


def finding(title, *cases, **members):
    return {"title": title, "text": f"text of {title}", "command": f"repeat {title}",
            "cases": cases, **members}


class ToyTest(ProgramTest):
    def toy(self, *args, out="out", command="run", **options):
        options["env"] = {"TOY_FLAG": str(self.tmp / "flag"), **options.get("env", {})}
        return self.run_program(TOY, command, *args, "--out", out, cwd=self.tmp, **options)

    def toy_with_findings(self, findings, *args, status=1, **options):
        """Runs tasks, and reports them as the suite would with those findings."""
        path = self.write("findings.json", json.dumps(findings))
        return self.toy(*args, status=status, env={"TOY_FINDINGS": str(path)}, **options)

    def statuses(self, out="out"):
        lines = (self.tmp / out / "results.csv").read_text().splitlines()
        return dict(line.split(",")[:2] for line in lines)

    def write(self, name, content):
        path = self.tmp / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path
