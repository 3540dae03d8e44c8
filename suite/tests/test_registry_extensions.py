"""Every extension in scope has a case, or a reason why it needs none or can have none."""
import re
import unittest

from registry_support import RegistryTest, is_offered, offered_extensions, providers, read_table
from support import ROOT

# Extensions that bear on stencil though nothing that gl.xml says of them names it.
OTHERS = {"GL_EXT_window_rectangles", "GL_EXT_post_depth_coverage", "GL_EXT_separate_depth_stencil",
          "GL_OVR_multiview_multisampled_render_to_texture"}


class Extensions(RegistryTest):
    def rows(self):
        names = {name for name in providers() if "_VERSION_" not in name}
        return self.check_table(names | offered_extensions() | OTHERS, read_table("extensions"))

    def test_each_extension_is_accounted_for(self):
        self.assertGreater(len(self.rows()), len(offered_extensions()))

    def test_no_extension_that_names_stencil_is_dismissed(self):
        dismissed = [name for name, row in self.rows().items()
                     if "stencil" in name and not row.cases and not row.not_covered]
        self.assertEqual(dismissed, [])

    def test_no_case_is_claimed_for_an_extension_that_no_case_can_run_on(self):
        sources = "".join(path.read_text() for path in (ROOT / "suite").rglob("*.[ch]"))
        named = set(re.findall(r"\bGL_\w+", sources))
        self.assertEqual([name for name, row in self.rows().items()
                          if row.cases and not is_offered(name) and name not in named], [])


if __name__ == "__main__":
    unittest.main()
