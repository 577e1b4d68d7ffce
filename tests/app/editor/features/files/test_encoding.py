from pathlib import Path

HEAD = "mycall k1abc\n2024-03-01 20m cw\n"


async def test_a_log_is_saved_in_the_code_page_that_was_guessed(edit):
    async with edit(f"{HEAD}1200 ua3abc @Сергей\n".encode("cp1251")) as user:
        await user.sees("Windows-1251")
        await user.paste("1201 ua3abd @Олег")
    assert Path("log.fle").read_bytes() == f"{HEAD}1200 ua3abc @Сергей\n1201 ua3abd @Олег".encode("cp1251")


async def test_lines_in_two_encodings_keep_their_bytes(edit):
    content = f"{HEAD}1200 dl1abc @Jürgen\n".encode() + b"1201 f5aa @Ren\xe9\n"
    async with edit(content) as user:
        await user.type("1202 w1aw")
    assert Path("log.fle").read_bytes() == content + b"1202 w1aw"


async def test_a_wrong_guess_is_put_right_and_the_file_made_utf_8(edit):
    text = f"{HEAD}1200 ok1abc @Přemysl\n"
    async with edit(text.encode("cp1250")) as user:
        await user.command("Change the file's encoding")
        await user.sees("(Central European): Přemysl")
        await user.press("down", "down", "enter")
        await user.sees("If the letters are right now")
        await user.command("Change the file's encoding")
        await user.sees("The letters are right")
        await user.press("enter")
        await user.sees("is now UTF-8")
    assert Path("log.fle").read_bytes() == text.encode()
