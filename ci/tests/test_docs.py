"""Runs the `sh` blocks of each page in order, in a scratch folder, and follows its links."""
import os
import re
import shutil

from support import BUILD, ROOT, ProgramTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def anchors_of(page):
    """The anchors that GitHub and GitLab give to the page's headings."""
    prose = re.sub(r"^```.*?^```", "", page.read_text(), flags=re.M | re.S)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose, re.M)}


class Docs(ProgramTest):
    def test_the_commands_work(self):
        pages_run = set()
        for page in PAGES:
            blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S)
            if not blocks:
                continue
            with self.subTest(page.name):
                folder = self.tmp / page.stem
                shutil.copytree(ROOT / "traces", folder / "traces")
                shutil.copytree(ROOT / "ci", folder / "ci")
                (folder / "build").symlink_to(BUILD)
                self.run_program("/bin/bash", "-exc", "\n".join(blocks), cwd=folder,
                                 env={"PATH": f"{BUILD}/bin:{os.environ['PATH']}"})
                pages_run.add(page.stem)
        self.assertLessEqual({"README", "validating", "gating", "replaying"}, pages_run)

    def test_the_links_lead_somewhere(self):
        for page in PAGES:
            for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text()):
                self.assertTrue((page.parent / link).exists(), f"{page.name}: {link}")

    def test_the_anchors_of_links_are_headings(self):
        for page in PAGES:
            for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]*)\)", page.read_text()):
                self.assertIn(anchor, anchors_of(page.parent / path if path else page),
                              f"{page.name}: {path}#{anchor}")

    def test_the_readme_lists_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"({page.relative_to(ROOT)})", PAGES[0].read_text())
