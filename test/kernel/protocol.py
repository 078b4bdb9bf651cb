"""Jupyter's own conformance tests, and what a class does to a kernel. Run by protocol.test.ts."""
import os
import signal
import socket
import time
import unittest

import jupyter_kernel_test

LIBRARY = 'import * as gn from "geonote";'


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "geonote"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = 'console.log("hello, world")'
    code_stderr = 'console.error("oops")'
    completion_samples = [{"text": "Math.hyp", "matches": {"hypot"}}]
    complete_code_samples = ["1", "const x: number = await f();", "function f() {\n  return 1;\n}"]
    incomplete_code_samples = ["function f() {", "const x = [1,", "`two\nlines"]
    invalid_code_samples = ["const = 7 )"]
    code_generate_error = 'throw new Error("no")'
    code_execute_result = [
        {"code": "6 * 7", "result": "42"},
        {"code": LIBRARY + 'new gn.HTML("<b>a</b>")', "mime": "text/html", "result": "<b>a</b>"},
    ]
    code_display_data = [{"code": LIBRARY + 'gn.display(new gn.Markdown("*a*"))', "mime": "text/markdown"}]
    code_inspect_sample = "parseInt"
    code_clear_output = LIBRARY + "gn.clear_output()"
    # The kernel has no pager and keeps no history.
    test_pager = test_history = None

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        # The suite waits 15 seconds for a reply, and on a busy machine loading the compiler can take longer.
        cls.kc.execute_interactive(LIBRARY, timeout=120)


class Classroom(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.km, cls.kc = jupyter_kernel_test.start_new_kernel(kernel_name="geonote")

    @classmethod
    def tearDownClass(cls):
        cls.kc.stop_channels()
        cls.km.shutdown_kernel()

    def setUp(self):
        self.value(LIBRARY + 'import { setTimeout as sleep } from "node:timers/promises"; 1')

    def outputs_until(self, request, is_last):
        outputs = []
        while True:
            message = self.kc.get_iopub_msg(timeout=60)
            if message["parent_header"].get("msg_id") != request:
                continue
            kind, content = message["msg_type"], message["content"]
            if kind not in ("status", "execute_input"):
                outputs.append((kind, content))
            if is_last(kind, content):
                return outputs

    def finish(self, request):
        outputs = self.outputs_until(request, lambda _, content: content.get("execution_state") == "idle")
        return self.kc._recv_reply(request, timeout=60)["content"], outputs

    def run_cell(self, code, **options):
        return self.finish(self.kc.execute(code, **options))

    def value(self, code):
        reply, outputs = self.run_cell(code)
        self.assertEqual(reply["status"], "ok", reply)
        return outputs[-1][1]["data"]["text/plain"]

    def interrupt(self, code, stop=None):
        """Interrupts the code soon after it first prints."""
        request = self.kc.execute(code)
        self.outputs_until(request, lambda kind, content: kind == "stream" or self.assertNotEqual(kind, "error", content))
        time.sleep(0.3)
        started = time.monotonic()
        (stop or self.km.interrupt_kernel)()
        reply, outputs = self.finish(request)
        if os.environ.get("GEONOTE_SHOW_TIMES"):
            print(f"{time.monotonic() - started:.2f} s: {code[:70]!r}")
        self.assertEqual(reply.get("ename"), "Interrupted", reply)
        self.assertEqual(outputs[-1][0], "error")

    def test_outputs_keep_their_order(self):
        _, outputs = self.run_cell("""
            const slow = { async [Symbol.for("Jupyter.display")]() { await sleep(100); return { "text/plain": "c" }; } };
            console.log("a"); console.error("b"); gn.display(slow); console.log("d"); 5""")
        seen = [(content.get("name", kind), content.get("text") or content["data"]["text/plain"]) for kind, content in outputs]
        expected = [("stdout", "a\n"), ("stderr", "b\n"), ("display_data", "c"), ("stdout", "d\n"), ("execute_result", "5")]
        self.assertEqual(seen, expected)

    def test_displays_and_progress_bars_update_in_place(self):
        for code, last in [
            ('gn.display(1, { display_id: "n" }); gn.update_display(2, { display_id: "n" })', "2"),
            ('for (const _ of gn.progress([1, 2, 3], { label: "Naps" })) await sleep(400)', "Naps: 3 of 3"),
        ]:
            _, outputs = self.run_cell(code)
            self.assertEqual(outputs[0][0], "display_data")
            self.assertEqual({kind for kind, _ in outputs[1:]}, {"update_display_data"})
            self.assertEqual(len({content["transient"]["display_id"] for _, content in outputs}), 1)
            self.assertEqual(outputs[-1][1]["data"]["text/plain"], last)

    def test_input(self):
        request = self.kc.execute('(await gn.input("Key? ", { password: true })).length', allow_stdin=True)
        self.assertEqual(self.kc.get_stdin_msg(timeout=60)["content"], {"prompt": "Key? ", "password": True})
        self.kc.input("sesame")
        self.assertEqual(self.finish(request)[1][-1][1]["data"]["text/plain"], "6")
        self.assertIn("unattended", self.run_cell("await gn.input()", allow_stdin=False)[0]["evalue"])

    def test_help_shows_doc_comments(self):
        for code in ["gn.clear_output", "gn.clear_output(", "gn.clear_output({ "]:
            reply = self.kc.inspect(code, reply=True, timeout=60)["content"]
            self.assertIn("Removes the cell's output", reply["data"]["text/plain"])

    def test_completion_counts_code_points(self):
        reply = self.kc.complete('"🌍🌍"; gn.clear_', reply=True, timeout=60)["content"]
        self.assertEqual((reply["matches"], reply["cursor_start"], reply["cursor_end"]), (["clear_output"], 9, 15))

    def test_cells_behind_an_error_are_aborted(self):
        requests = [self.kc.execute(code) for code in ["await sleep(500); throw new Error()", "1", "2"]]
        self.assertEqual([self.finish(request)[0]["status"] for request in requests], ["error", "aborted", "aborted"])
        self.assertEqual(self.value("3"), "3")

    def test_silent_cells_show_nothing_and_are_not_counted(self):
        before = self.run_cell("1")[0]["execution_count"]
        reply, outputs = self.run_cell("console.log(1); 2", silent=True)
        self.assertEqual((reply["execution_count"], outputs), (before, []))

    def test_wrongly_signed_and_malformed_messages_are_dropped(self):
        self.run_cell("let touched = false")
        shell = self.kc.shell_channel.socket
        frames = self.kc.session.serialize(self.kc.session.msg("execute_request", {"code": "touched = true"}))
        shell.send_multipart([frames[0], b"0" * 64, *frames[2:]])
        shell.send_multipart([b"not a message"])
        self.assertEqual(self.value("touched"), "false")

    def test_interrupt_stops_loops_and_keeps_variables(self):
        for loop in [
            "while (true) n++",
            "await sleep(10); while (true) n++",
            "await fs.stat('.'); while (true) n++",
            "while (true) { n++; await 0; }",
            "while (true) try { n++; await sleep(5); } catch {}",
            "while (true) console.log(n++)",
            "for await (const _ of every(5)) n++",
            "await new Promise(() => setTimeout(() => { while (true) n++; }))",
        ]:
            with self.subTest(loop):
                self.run_cell('import fs from "node:fs/promises"; import { setInterval as every } from "node:timers/promises"')
                self.interrupt(f"let n = 0; console.log('go'); {loop}")
                self.assertEqual(self.value("const seen = n; await sleep(50); n > 0 && n === seen"), "true")

    def test_interrupt_stops_geometry_operations_and_the_next_is_right(self):
        self.value("""
            const blob = new gn.Point(0, 0).buffer(1, { quad_segs: 2000 });
            const blobs = new gn.GeoSeries(Array.from({ length: 300 }, (_, i) => blob.translate(i / 1000, 0)));
            const scribble = new gn.LineString(Array.from({ length: 20_000 }, (_, i) => [Math.sin(i * i), Math.cos(i * 7)]));
            const squares = new gn.GeoSeries(Array.from({ length: 20_000 }, (_, i) => gn.box(i, 0, i + 2, 2))); 1""")
        # One call into WebAssembly, then work that is shared among threads.
        for work in ["scribble.buffer(0.001)", "while (true) blobs.buffer(0.1)", "while (true) blobs.union_all()"]:
            with self.subTest(work):
                self.interrupt(f"console.log('go'); {work}")
                self.assertEqual(self.value("gn.box(0, 0, 2, 2).union(gn.box(1, 1, 3, 3)).area"), "7")
                self.assertEqual(self.value("squares.buffer(1, { join_style: 'mitre' }).area.sum()"), str(20_000 * 16))

    def test_interrupt_stops_a_download_and_hangs_up(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.settimeout(60)
            connections = []

            def stop():
                connections.append(server.accept()[0])
                self.km.interrupt_kernel()

            self.interrupt(f"console.log('go'); await gn.read('http://127.0.0.1:{server.getsockname()[1]}/a.geojson')", stop)
            with connections[0] as connection:
                connection.settimeout(20)
                self.assertIn(b"/a.geojson", connection.makefile("rb").read())
        self.assertEqual(self.value("1 + 1"), "2")

    def test_interrupt_while_idle_or_asking_does_no_harm(self):
        self.km.interrupt_kernel()
        time.sleep(0.5)
        self.assertEqual(self.value("1 + 1"), "2")
        self.interrupt("console.log('go'); await gn.input()")
        self.kc.get_stdin_msg(timeout=60)
        self.test_input()

    @unittest.skipIf(os.name == "nt", "Windows has no signals")
    def test_sigint_interrupts_a_waiting_cell(self):
        self.interrupt("console.log('go'); await sleep(1e6)", lambda: self.km.signal_kernel(signal.SIGINT))

    def test_stray_errors_and_exit_do_not_end_it(self):
        _, outputs = self.run_cell('Promise.reject(new Error("lost")); setTimeout(() => { throw new Error("late"); }); await sleep(50)')
        text = "".join(content["text"] for _, content in outputs)
        self.assertRegex(text, "(?s)lost.*late")
        self.assertEqual(self.run_cell("process.exit(1)")[0]["status"], "error")
        self.assertEqual(self.value("1 + 1"), "2")

    def test_a_flood_of_lines_arrives_whole(self):
        _, outputs = self.run_cell("for (let i = 0; i < 100_000; i++) console.log(i)")
        self.assertEqual("".join(content["text"] for _, content in outputs).split(), [str(i) for i in range(100_000)])
        self.assertLess(len(outputs), 2000)

    def test_restart_forgets_and_shutdown_exits_even_when_busy(self):
        self.run_cell("const before = 1")
        request = self.kc.execute("console.log('go'); while (true);")
        self.outputs_until(request, lambda kind, _: kind == "stream")
        process = self.km.provisioner.process
        self.assertTrue(self.kc.shutdown(restart=True, reply=True, timeout=60)["content"]["restart"])
        self.assertEqual(process.wait(timeout=60), 0)
        self.km.restart_kernel(now=True)
        self.kc.wait_for_ready(timeout=60)
        reply, _ = self.run_cell("before")
        self.assertEqual((reply["status"], reply["execution_count"]), ("error", 1))


if __name__ == "__main__":
    unittest.main()
