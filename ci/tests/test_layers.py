"""The structure of the source: ci/check-layers, and the names of types."""
import re
from collections import defaultdict

from support import ROOT, ProgramTest

LAYERS = """```layers
.       app | tool > common
common  high > left | right
          > os
```
"""
FOLDERS = ["app", "tool", "common/high", "common/left", "common/right", "common/os"]


class Layers(ProgramTest):
    def check(self, files, status):
        tree = {"docs/architecture.md": LAYERS, **{f"{name}/a.h": "" for name in FOLDERS}, **files}
        root = self.tmp / str(len(list(self.tmp.iterdir())))
        for name, text in tree.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).write_text(text)
        return self.run_program(ROOT / "ci/check-layers", root, status=status).stdout

    def test_includes_may_point_down(self):
        self.assertEqual(self.check({"app/main.c": '#include "a.h"\n#include "high/a.h"\n',
                                     "common/high/deep/b.c": '#include "os/a.h"\n',
                                     "common/os/b.c": "#include <sys/prctl.h>\n",
                                     "common/tests/b.c": '#include "app/a.h"\n'}, 0), "")

    def test_any_other_include_is_named(self):
        for source, line in [("common/os/b.c", '#include "high/a.h"'),
                             ("common/os/deep/b.h", "# include <high/a.h>"),
                             ("common/left/b.c", '#include "right/a.h"'),
                             ("common/right/b.c", '#include "../left/a.h"'),
                             ("common/high/b.c", '#include "app/a.h"'),
                             ("app/b.c", '#include "tool/a.h"'),
                             ("app/b.c", '#include "tests/b.h"'),
                             ("app/b.c", "#include <sys/prctl.h>"),
                             ("app/b.c", 'open("/proc/self/exe");')]:
            with self.subTest(source=source, line=line):
                self.assertIn(f"{source}:2: ",
                              self.check({source: f"\n{line}\n", "app/tests/b.h": ""}, 1))

    def test_the_list_and_the_tree_have_the_same_folders(self):
        self.assertIn("common/new: is not among", self.check({"common/new/b.c": ""}, 1))
        self.assertIn("common/gone: is a layer", self.check(
            {"docs/architecture.md": LAYERS.replace("> os", "> os > gone")}, 1))


class Types(ProgramTest):
    def test_no_two_types_of_a_program_share_a_name(self):
        model = ["refimpl/include", "refimpl/model"]
        for folders in (["suite", "common"], ["replayer", "common"], ["refimpl/driver"],
                        ["refimpl/cli", "refimpl/tables"]):
            places = defaultdict(list)
            for path in (path for folder in folders + model
                         for path in (ROOT / folder).rglob("*.[ch]")):
                if "tests" not in path.relative_to(ROOT).parts:
                    for name in re.findall(r"\b(?:struct|union|enum) (\w+) \{", path.read_text()):
                        places[name].append(str(path.relative_to(ROOT)))
            self.assertGreater(len(places), 10)
            with self.subTest(folders[0]):
                self.assertEqual({name: paths for name, paths in places.items() if paths[1:]}, {})
