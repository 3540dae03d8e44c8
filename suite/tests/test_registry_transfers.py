"""Every enum of gl.xml that names stencil, and every pixel type, pixel store and transfer parameter
and texture target, has a case or a reason in registry/transfers.tsv."""
import re
import unittest

from registry_support import RegistryTest, in_scope, read_table, registry, root
from support import ROOT

GROUPS = {"PixelType", "PixelStoreParameter", "PixelTransferParameter", "PixelMap", "TextureTarget"}
# The groups of gl.xml leave many of their members out.
BY_NAME = re.compile(r"STENCIL|^GL_(PIXEL_)?(UN)?PACK_|^GL_ZOOM_|^GL_HALF_FLOAT|^GL_FLOAT_32_UNS"
                     r"|^GL_UNSIGNED_(BYTE|SHORT|INT)_\d+F?_\d|^GL_TEXTURE_EXTERNAL"
                     r"|^GL_TEXTURE_(BUFFER|[12]D_ARRAY|2D_MULTISAMPLE_ARRAY)_(ARB|EXT|OES)$")


def items():
    grouped = {enum.get("name") for enum in root().findall("enums/enum")
               if GROUPS & set(enum.get("group", "").split(","))}
    return {name for name in in_scope("enum") if name in grouped or BY_NAME.search(name)}


def value_of(name):
    return int(registry().enums[name].rstrip("UL"), 0)


class Transfers(RegistryTest):
    def test_each_enum_has_a_case_or_a_reason(self):
        self.check_table(items(), read_table("transfers"))

    def test_the_suite_uses_each_enum_that_has_a_case(self):
        sources = [*(ROOT / "suite").rglob("*.[ch]"), *(ROOT / "common" / "target").glob("*.c")]
        names = {name for path in sources if "tests" not in path.relative_to(ROOT).parts
                 for name in re.findall(r"\bGL_\w+", path.read_text())}
        used = {value_of(name) for name in names if name in registry().enums}
        # The other faces are reached by adding to the first.
        used |= {value_of("GL_TEXTURE_CUBE_MAP_POSITIVE_X") + face for face in range(6)}
        rows = self.check_table(items(), read_table("transfers"))
        self.assertEqual([name for name, row in rows.items()
                          if row.cases and value_of(name) not in used], [])


if __name__ == "__main__":
    unittest.main()
