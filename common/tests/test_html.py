"""The report in a real browser, on results whose every value is known."""
import time

from browser import Browser
from toy import ToyTest, finding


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

    def open_findings(self, findings, *names):
        self.toy_with_findings(findings, *names)
        self.browser.open(self.tmp / "out" / "report.html")
        return self.browser.evaluate("document.body.innerText")

    def count(self, selector):
        return self.browser.evaluate(f"document.querySelectorAll('{selector}').length")

    def assert_in_order(self, text, *parts):
        self.assertEqual(sorted(parts, key=text.index), list(parts))

    def test_without_findings_failures_come_before_the_figures(self):
        text = self.open("picture-fail", "pass", status=1)
        self.assert_in_order(text, "Failures (1)", "difference", "Checked", "Passes (1)")

    def test_findings_come_first_and_only_position_earns_a_picture(self):
        text = self.open_findings(
            [finding("one", "picture-fail1", calls="glClear();", known="Lost clear"),
             finding("two", "fail", "picture-fail2", position_matters=True)],
            "fail", "picture-fail1", "picture-fail2", "picture-fail3", "pass")
        self.assert_in_order(text, "At least 2 bugs in 4 failing cases", "1. one", "Lost clear",
                             "glClear();", "2. two", "The buffer in picture-fail2", "difference",
                             "Toy figure", "Coverage", "Failures in no finding (1)",
                             "picture-fail3", "Failures in the findings (3)", "Passes")
        self.assertEqual(text.count("difference"), 1)
        self.assertEqual(self.browser.evaluate("document.querySelector('canvas').width"), 4)
        self.assertNotIn("picture-fail1", text)

        self.browser.evaluate("document.querySelector('.cases a').click()")
        self.assertIn("Fail picture-fail1\nas named",
                      self.browser.evaluate("document.body.innerText"))
        self.assertEqual(self.browser.evaluate("""new Promise(resolve => {
            const fold = document.querySelector(":target .folded");
            fold.addEventListener("toggle", () => window.picturesShown.then(
                () => resolve(fold.querySelector("canvas").width)));
            fold.open = true;
        })"""), 4)

    def test_the_reproducer_downloads_whole_and_hostile_text_stays_text(self):
        hostile = "\"'><img src=x.png></pre><b>&amp;</script>"
        program = f"#include <stdio.h>\n/* 100%41 + \u00e9\t{hostile} */\r\n"
        text = self.open_findings(
            [finding("one", "fail", program=program, reproducer="reproducers/one.c"),
             finding(hostile, "<b>fail", "<b>absent", calls=hostile, known=hostile,
                     program=hostile, reproducer="\"><b>.c")] * 2, "fail", "<b>fail")
        self.assertEqual(self.count("b,img"), 0)
        self.assertIn(f"Known bug {hostile}", text)
        self.browser.call("Page.setDownloadBehavior", behavior="allow", downloadPath=str(self.tmp))
        self.browser.evaluate("document.querySelector('.download').click()")
        for _ in range(3000):
            if (self.tmp / "one.c").exists() and not list(self.tmp.glob("*.crdownload")):
                break
            time.sleep(0.02)
        self.assertEqual((self.tmp / "one.c").read_bytes(), program.encode())

    def test_nothing_overflows_sideways(self):
        word = "w" * 200
        name = f"picture-fail{word}"
        self.write("base", "pass,Fail\n")
        self.open_findings([finding(word, name, calls=word, known=word, program=word,
                                    reproducer=word, position_matters=True)] * 4,
                           name, "pass", "--baseline", "base")
        self.browser.evaluate("document.querySelectorAll('details').forEach(d => d.open = true)")
        self.addCleanup(self.browser.call, "Emulation.clearDeviceMetricsOverride")
        for width in 320, 1280:
            self.browser.call("Emulation.setDeviceMetricsOverride", width=width, height=700,
                              deviceScaleFactor=1, mobile=False)
            self.assertLessEqual(self.browser.evaluate("document.documentElement.scrollWidth"),
                                 width)
