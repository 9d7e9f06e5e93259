"""A reader's first session in Jupyter Notebook, in a browser that can reach nothing but loopback."""
import json
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By
from selenium.webdriver.support.ui import WebDriverWait

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOK = "notebooks/0-foundations/3-har.ipynb"
PATIENCE = 300


class Session(unittest.TestCase):
    def setUp(self):
        self.study = Path(self.enterContext(tempfile.TemporaryDirectory())) / "study"
        rvnb = ROOT / "lib/RvNotebooks.Cli/bin/Release/net10.0/rvnb.dll"
        subprocess.run(["dotnet", rvnb, "new", self.study], check=True, stdout=subprocess.DEVNULL)

        options = webdriver.ChromeOptions()
        for argument in ["--headless", "--disable-gpu", "--disable-background-networking", "--disable-component-update", "--window-size=1200,900",
                         "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", *(["--no-sandbox"] if os.geteuid() == 0 else [])]:
            options.add_argument(argument)
        self.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        self.addCleanup(self.browser.quit)
        self.address = self.start_jupyter()

    def start_jupyter(self):
        token = secrets.token_hex(16)
        server = subprocess.Popen([sys.executable, "-m", "notebook", "--ip=127.0.0.1", "--no-browser", "--allow-root", "--log-level=ERROR"],
                                  cwd=self.study, env={**os.environ, "JUPYTER_TOKEN": token, "RVNB_BROWSER": "none"})
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        record = Path(os.environ["JUPYTER_RUNTIME_DIR"]) / f"nbserver-{server.pid}.json"
        self.until(lambda: record.exists() and record.read_text().endswith("}"), "Jupyter to start")
        return f"{json.loads(record.read_text())['url']}notebooks/{NOTEBOOK}?token={token}"

    def until(self, condition, what):
        WebDriverWait(self.browser, PATIENCE, 0.1).until(lambda _: condition(), f"Waited in vain for {what}.")

    def script(self, code, *arguments):
        return self.browser.execute_script(code, *arguments)

    def count(self, selector):
        return self.script("return document.querySelectorAll(arguments[0]).length", selector)

    def text(self, selector):
        return self.script("return [...document.querySelectorAll(arguments[0])].map(e => e.textContent).join('\\n')", selector)

    def open(self):
        self.browser.get(self.address)
        self.until(lambda: self.script("return window.Jupyter?.notebook?.kernel?.info_reply?.status"), "the kernel")

    def run_cells(self, code):
        self.script(code)
        self.until(lambda: "*" not in self.text(".input_prompt"), "the cells to end")
        self.assertEqual("", self.text(".output_error"))

    def assert_figures_are_drawn(self):
        self.assertGreater(self.count(".rvnb-plot"), 0)
        self.until(lambda: self.count(".rvnb-plot[data-state=drawn]") == self.count(".rvnb-plot"), "the figures")
        self.assertGreater(self.count(".rvnb-plot .scatterlayer path.js-line"), 0)

    def test_run_interrupt_change_a_setting_save_and_reopen(self):
        # The notebook names the stock kernel, and Jupyter must find ours by its language.
        self.open()
        self.assertEqual("rvnb", self.script("return Jupyter.notebook.kernel.name"))
        self.run_cells("Jupyter.notebook.execute_all_cells()")
        self.assert_figures_are_drawn()
        losses = self.text("#har-losses td")
        self.assertRegex(losses, r"\d\.\d\d")

        self.script("const cell = Jupyter.notebook.insert_cell_at_bottom('code'); cell.set_text(arguments[0]); cell.execute()",
                    "study.Compute(Enumerable.Range(0, 5000), i => { System.Threading.Thread.Sleep(50); return [i]; });")
        self.until(lambda: self.count("progress:not([value='0'])") > 0, "progress")
        self.assertEqual(1, self.count("progress"))
        self.browser.find_element(By.CSS_SELECTOR, "button[data-jupyter-action$=':interrupt-kernel']").click()
        self.until(lambda: "interrupted" in self.text(".output_error"), "the interruption")
        self.assertEqual(0, self.count("progress"))

        self.run_cells("""
            const notebook = Jupyter.notebook;
            notebook.delete_cell(notebook.ncells() - 1);
            const at = notebook.get_cells().findIndex(cell => cell.get_text().includes('Window = 1000'));
            notebook.get_cell(at).set_text(notebook.get_cell(at).get_text().replace('Window = 1000', 'Window = 250'));
            notebook.execute_cell_range(at, notebook.ncells());""")
        self.assertRegex(self.text("#har-losses td"), r"\d\.\d\d")
        self.assertNotEqual(losses, self.text("#har-losses td"))

        self.script("Jupyter.notebook.save_notebook().then(() => window.isSaved = true)")
        self.until(lambda: self.script("return window.isSaved"), "saving")
        saved = (self.study / NOTEBOOK).read_text()
        self.assertEqual(1, saved.count("DecompressionStream"))
        self.assertLess(len(saved), 2e6)
        self.script("window.onbeforeunload = null")
        self.open()
        self.assert_figures_are_drawn()
