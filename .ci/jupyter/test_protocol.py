"""Jupyter's own tests of a kernel, and ours of what they leave out."""
import os
import subprocess
import time
import unittest
from pathlib import Path
from queue import Empty

import jupyter_kernel_test
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session
from jupyter_kernel_test.msgspec_v5 import validate_message

ROOT = Path(__file__).resolve().parents[2]
PATIENCE = 120
OPENING = '#load "../setup.csx"\nusing System.Threading;\nusing RvNotebooks;\nusing RvNotebooks.Workbook;\nvar study = Study.Open("ci");'


class Conformance(jupyter_kernel_test.KernelTests):
    """The kernel keeps no history, and has no pager and no way to clear a cell, so those tests skip."""
    kernel_name = "rvnb"
    language_name = "C#"
    file_extension = ".cs"
    code_hello_world = 'Console.WriteLine("hello, world");'
    code_stderr = 'Console.Error.WriteLine("oh");'
    completion_samples = [{"text": "Math.Sq", "matches": ["Sqrt"]}, {"text": "Enumerable.Emp", "matches": ["Empty"]}]
    complete_code_samples = ["1", "var x = 1;"]
    incomplete_code_samples = ["if (true) {", "Math.Max(1,"]
    invalid_code_samples = ["var x = 1 1;"]
    code_generate_error = 'throw new InvalidOperationException("no");'
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": '"a" + "b"', "result": "ab"}]
    code_display_data = [{"code": 'display(HTML("<b>bold</b>"));', "mime": "text/html"}]
    code_inspect_sample = "Math.Sqrt"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        # The suite allows each answer 15 seconds, which the compiler's start may use up on a busy machine.
        cls.kc.execute("1", reply=True, timeout=PATIENCE)
        cls.kc.complete("Math.", reply=True, timeout=PATIENCE)


class Behaviour(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.manager, cls.client = start_new_kernel(kernel_name="rvnb", cwd=ROOT / "notebooks" / "0-foundations")
        cls.client.execute(OPENING + "var kept = 42;", reply=True, timeout=PATIENCE)

    @classmethod
    def tearDownClass(cls):
        cls.client.stop_channels()
        cls.manager.shutdown_kernel()

    def run_cell(self, code, interrupt_at=None):
        """The reply and the outputs. With interrupt_at, it interrupts at the first output that has that text."""
        outputs = []

        def take(message):
            nonlocal interrupt_at
            validate_message(message)
            if message["msg_type"] not in ("status", "execute_input"):
                outputs.append({"type": message["msg_type"], **message["content"]})
                if interrupt_at and interrupt_at in str(message["content"]):
                    interrupt_at = None
                    self.manager.interrupt_kernel()

        return self.client.execute_interactive(code, output_hook=take, timeout=PATIENCE)["content"], outputs

    def value(self, code):
        return self.run_cell(code)[1][-1]["data"]["text/plain"]

    def assert_one_bar_came_and_went(self, outputs):
        bar = [output for output in outputs if "transient" in output]
        self.assertEqual(["display_data"] + ["update_display_data"] * (len(bar) - 1), [output["type"] for output in bar])
        self.assertEqual(1, len({output["transient"]["display_id"] for output in bar}))
        self.assertIn("2 of 200", str(bar))
        self.assertEqual("", bar[-1]["data"]["text/html"])

    def test_progress_is_updated_in_place_and_goes_however_the_work_ends(self):
        for unit, interrupt_at, error in [("", None, None), ("if (i == 5) throw new FormatException();", None, "FormatException"),
                                          ("Thread.Sleep(100);", "2 of 200", "Interrupted")]:
            with self.subTest(error):
                code = f"study.Compute(Enumerable.Range(0, 200), i => {{ {unit} return [i]; }});"
                reply, outputs = self.run_cell(code, interrupt_at)
                self.assertEqual(error, reply.get("ename"))
                self.assert_one_bar_came_and_went(outputs)

    def test_any_cell_can_be_interrupted_and_the_variables_stay(self):
        for body in ["while (true) turns++;", "Thread.Sleep(-1);", "await Task.Delay(-1);", "await Task.Delay(1); while (true) turns++;",
                     "while (true) { await Task.Delay(1); turns++; }", "while (true) Console.WriteLine(turns++);"]:
            with self.subTest(body):
                self.run_cell("long turns = 0;")
                reply, _ = self.run_cell(f'Console.WriteLine("started"); {body}', interrupt_at="started")
                self.assertEqual("Interrupted", reply["ename"])
                self.assertEqual("42 0", self.value('var before = turns; Thread.Sleep(100); $"{kept} {turns - before}"'))

    def test_a_cell_may_wait_for_a_task(self):
        self.assertEqual("7", self.value("async Task<int> Seven() { await Task.Delay(10); return 7; } Seven().Result"))

    def test_an_error_aborts_the_cells_that_wait_behind_it(self):
        sent = [self.client.execute(code) for code in ["Thread.Sleep(1000); int.Parse(\"x\")", "kept = 0;"]]
        replies = [self.client.get_shell_msg(timeout=PATIENCE) for _ in sent]
        self.assertEqual(["error", "aborted"], [reply["content"]["status"] for reply in replies])
        self.assertEqual("42", self.value("kept"))

    def test_errors_name_their_cause(self):
        self.assertIn("(1,1): error CS0103", self.run_cell("nonesuch")[0]["traceback"][0])
        self.assertEqual(["The size is quick, full or paper, not 'huge'."], self.run_cell('Study.Open("ci", size: "huge")')[0]["traceback"])

    def test_a_name_is_completed_bare_and_in_place(self):
        code = 'var face = "😀";\nstudy.Backt + 1'
        reply = self.client.complete(code, code.index(" + 1"), reply=True, timeout=PATIENCE)["content"]
        self.assertEqual(["Backtest"], reply["matches"])
        self.assertEqual("Backt", code[reply["cursor_start"]:reply["cursor_end"]])

    def test_a_member_shows_its_documentation(self):
        for code in ["study.Reduced", 'study.Reduced("few", ']:
            with self.subTest(code):
                text = self.client.inspect(code, reply=True, timeout=PATIENCE)["content"]["data"]["text/plain"]
                self.assertIn("Reduced(string how", text)
                self.assertIn("Makes every later caption", text)
        self.assertFalse(self.client.inspect("nonesuch", reply=True, timeout=PATIENCE)["content"]["found"])

    def test_a_completion_has_its_documentation_as_vs_code_asks_for_it(self):
        self.client.complete("var first = 1;\nstudy.Red", reply=True, timeout=PATIENCE)
        reply = self.client.inspect("var fiReduced", reply=True, timeout=PATIENCE)["content"]
        self.assertIn("Makes every later caption", reply["data"]["text/plain"])

    def test_a_message_with_another_key_or_none_is_ignored(self):
        for key in [b"another key", b""]:
            Session(key=key).send(self.client.shell_channel.socket, "execute_request", {"code": "kept = 0;"})
            Session(key=key).send(self.client.control_channel.socket, "shutdown_request", {"restart": False})
        self.assertEqual("42", self.value("kept"))
        self.assertRaises(Empty, self.client.get_control_msg, timeout=0.5)

    def test_a_malformed_request_gets_an_error_and_the_kernel_lives(self):
        self.client.session.send(self.client.shell_channel.socket, "execute_request", {"code": 5})
        self.assertEqual("error", self.client.get_shell_msg(timeout=PATIENCE)["content"]["status"])
        self.assertEqual("42", self.value("kept"))

    def test_it_listens_only_where_the_connection_file_says(self):
        listening = subprocess.check_output(["ss", "-Hltunp"], text=True).splitlines()
        ours = {line.split()[4] for line in listening if f"pid={self.manager.provisioner.pid}," in line}
        self.assertEqual({f"127.0.0.1:{port}" for port in self.manager.ports}, ours)

    def test_a_figure_does_not_wait_for_its_svg_which_is_that_of_the_last_run(self):
        svg = Path(os.environ["RVNB_OUT"]) / "ci" / "line.svg"
        show = 'study.Show(new Figure("line", "{}", "x", "y").Line([1, 2], [3.0, 4], "y"), Study.Theory);'
        self.assertEqual("False", self.value(show.format("First") + f'System.IO.File.Exists("{svg}")'))
        self.run_cell(show.format("Second"))
        deadline = time.monotonic() + PATIENCE
        while not svg.exists() and time.monotonic() < deadline:
            time.sleep(0.2)
        self.assertIn("Second", svg.read_text())

    def test_it_ends_by_itself_when_told_to(self):
        manager, client = start_new_kernel(kernel_name="rvnb")
        self.addCleanup(manager.shutdown_kernel, now=True)
        self.addCleanup(client.stop_channels)
        client.execute("while (true) { }")
        self.assertEqual("ok", client.shutdown(reply=True, timeout=PATIENCE)["content"]["status"])
        self.assertEqual(0, manager.provisioner.process.wait(PATIENCE))
