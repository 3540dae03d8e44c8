"""The report in a real browser, on results whose every value is known."""
from browser import Browser
from toy import ToyTest


class Report(ToyTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = Browser()
        cls.addClassCleanup(cls.browser.close)

    def open(self, *names, status):
        self.toy(*names, status=status, env={"TOY_RENDERER": "<img src=x.png>"})
        self.browser.open(self.tmp / "out" / "report.html")
        return self.browser.evaluate("document.body.innerText")

    def test_a_passing_run(self):
        text = self.open("pass", "skip", status=0)
        self.assertTrue(text.startswith("PASS"))
        self.assertNotIn("Failures", text)
        self.assertNotIn("software", text)
        self.assertRegex(text, r"Checked\s+1 of ")

    def test_the_verdict_says_when_the_renderer_is_software(self):
        self.toy("pass", env={"TOY_RENDERER": "zink (llvmpipe)"})
        self.browser.open(self.tmp / "out" / "report.html")
        self.assertEqual(self.browser.evaluate("document.querySelector('h1').textContent"),
                         "pass toy (software renderer)")

    def test_failures_come_first_and_hostile_text_stays_text(self):
        text = self.open("a-pass", "z<b>hostile-picture-fail", status=1)
        self.assertLess(text.index("z<b>hostile"), text.index("a-pass"))
        self.assertIn("<img src=x.png>", text)
        self.assertEqual(self.browser.evaluate("document.title"), "toy: fail")
        self.assertEqual(self.browser.evaluate("document.querySelectorAll('b,img').length"), 0)

    def test_pictures_show_the_values_under_the_pointer(self):
        self.open("picture-fail", status=1)
        self.browser.point_at("figure:nth-of-type(3) canvas", 0.9, 0.2)
        self.assertEqual(self.browser.evaluate("document.querySelector('output').textContent"),
                         "x 3, y 1: expected 7, actual 200")
        top_right = "document.querySelectorAll('canvas')[2].getContext('2d').getImageData(3,0,1,1)"
        self.assertEqual(self.browser.evaluate(f"[...{top_right}.data]"), [255, 48, 255, 255])
