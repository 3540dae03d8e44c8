"""The commands of the CI templates, run as their services would run them."""
import json
import os
import shutil
import subprocess

from support import BUILD, ROOT, ProgramTest, faulty

TO_JSON = "import json, sys, yaml; print(json.dumps(yaml.safe_load(open(sys.argv[1]))))"


def load(name):
    """Debian's Python is the one that has PyYAML."""
    return json.loads(subprocess.check_output(
        ["/usr/bin/python3", "-c", TO_JSON, ROOT / "ci" / "templates" / name]))


class Templates(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.tmp / "ci" / "captures").mkdir(parents=True)
        shutil.copy(ROOT / "traces/captures/shadow-volumes.trace", self.tmp / "ci" / "captures")
        (self.tmp / "ci" / "stencil-fails.txt").touch()
        (self.tmp / "ci" / "stencil-flakes.txt").touch()
        # Everything but stencil.sweep., to keep this short.
        (self.tmp / "ci" / "stencil-skips.txt").write_text("^stencil\\.([^s]|s[^w])\n")

    def job(self, commands, variables, status=0):
        environment = {**variables, "LEVEL": "quick", "PATH": f"{BUILD}/bin:{os.environ['PATH']}"}
        self.run_program("/bin/sh", "-ec", "\n".join(commands), cwd=self.tmp, env=environment,
                         status=status)

    def test_gitlab_passes_a_sound_driver(self):
        jobs = load("gitlab-ci.yml")
        variables = {**jobs[".stencil"]["variables"], "TARGET": "softpipe"}
        total = jobs["stencil-shard"]["parallel"]
        for index in range(1, total + 1):
            self.job(jobs["stencil-shard"]["script"],
                     {**variables, "CI_NODE_INDEX": str(index), "CI_NODE_TOTAL": str(total)})
        for name in "stencil-suite", "stencil-captures":
            self.job(jobs[name]["script"], variables)
            self.assertIn("<testcase", (self.tmp / jobs[name]["artifacts"]["reports"]["junit"])
                          .read_text())

    def test_no_job_passes_on_another_renderer(self):
        gitlab, github = load("gitlab-ci.yml"), load("github-workflow.yml")
        shard = {"CI_NODE_INDEX": "1", "CI_NODE_TOTAL": "1", "SHARD": "1", "SHARDS": "1"}
        # A shard passes on to the merge only status 1, and itself ends with 1 for any other.
        for name, status in ("stencil-shard", 1), ("stencil-captures", 3):
            self.job(gitlab[name]["script"], {**gitlab[".stencil"]["variables"], **shard}, status)
            self.job([step["run"] for step in github["jobs"][name]["steps"] if "run" in step],
                     {**github["env"], **shard}, status)

    def test_github_fails_a_faulty_driver(self):
        workflow = load("github-workflow.yml")
        commands = {name: [step["run"] for step in job["steps"] if "run" in step]
                    for name, job in workflow["jobs"].items()}
        variables = {**workflow["env"], "TARGET": faulty("incr-is-decr", "softpipe")}
        shards = workflow["jobs"]["stencil-shard"]["strategy"]["matrix"]["shard"]
        for shard in shards:
            self.job(commands["stencil-shard"],
                     {**variables, "SHARD": str(shard), "SHARDS": str(len(shards))})
        self.job(commands["stencil-suite"], variables, status=1)
        self.job(commands["stencil-captures"], variables, status=1)
