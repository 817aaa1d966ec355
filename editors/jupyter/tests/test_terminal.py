"""`lasker repl`, which the kernel stands on, at a real terminal."""

import os

import pexpect

UP = "\x1b[A"


def prompt(folder):
    environment = {**os.environ, "TERM": "xterm", "XDG_STATE_HOME": str(folder), "NO_COLOR": "1"}
    terminal = pexpect.spawn(os.environ["LASKER"], ["repl"], env=environment, encoding="utf-8", timeout=120)
    terminal.expect_exact("> ")
    return terminal


def enter(terminal, keys, *expected):
    terminal.send(keys)
    for text in expected:
        terminal.expect_exact(text)


def test_lines_continue_words_complete_and_ctrl_c_keeps_the_state(tmp_path):
    terminal = prompt(tmp_path)
    enter(terminal, "int counted =\r", ". ")
    enter(terminal, "6 * 7;\r", "> ")
    enter(terminal, "count\t + 1;\r", "43\r\n", "> ")
    enter(terminal, "2 * 50; while (1) { }\r", "100\r\n")
    enter(terminal, "\x03", "Interrupted", "> ")
    enter(terminal, "unfinished(\r", ". ")
    enter(terminal, "\x03", "> ")
    enter(terminal, "counted + 2;\r", "44\r\n", "> ")
    terminal.sendeof()
    terminal.expect(pexpect.EOF)
    assert terminal.wait() == 0


def test_the_history_outlives_the_session(tmp_path):
    first = prompt(tmp_path)
    enter(first, "11 * 11;\r", "121\r\n", "> ")
    first.close()
    enter(prompt(tmp_path), UP + "\r", "121\r\n")
