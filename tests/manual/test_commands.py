"""Every command in the manual is checked as far as it can be without starting anything."""

import ipaddress
import re
import shlex
from importlib.util import find_spec
from pathlib import PurePosixPath
from urllib.parse import urlsplit

import pytest
import yaml
from celery.bin.celery import celery
from django.core.management import CommandError, get_commands, load_command_class
from django.urls import resolve

from labcal.cli import COMMANDS, _parser
from labcal.environment import mail_server
from tests.manual.pages import BLOCKS, PAGES, ROOT, prose
from tests.manual.shell import SHELL_LANGUAGES, commands_in


def parser_of(name):
    if name in COMMANDS:
        return _parser(name)._subparsers._group_actions[0].choices[name]
    return load_command_class(get_commands()[name], name).create_parser("labcal", name)


def labcal(name, *words):
    parser = parser_of(name)
    parser.allow_abbrev = False
    parser.parse_args(words)


def files_exist(*words):
    paths = [word for word in words if re.match(r"[\w.]+/|\w+\.toml", word) and not word.startswith("..")]
    assert [path for path in paths if not (ROOT / path).exists()] == []


def python(first, *words):
    files_exist(first, *words)
    if first == "-m":
        assert find_spec(words[0])
    elif first == "scripts/start.py":
        labcal("serve", *words)


def celery_command(option, application, name):
    assert option == "-A"
    assert find_spec(application)
    assert name in celery.commands


def curl(*words):
    resolve(urlsplit(words[-1]).path)


def docker(*words):
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text("utf-8"))["services"]
    assert words[0] == "compose"
    assert services.keys() & {word.partition(":")[0] for word in words}
    if "labcal" in words:
        labcal(*words[words.index("labcal") + 1 :])


def server_function(name):
    assert f"{name}()" in (ROOT / ".ci/servers.sh").read_text("utf-8")


PROGRAMS = {
    "labcal": labcal,
    "python": python,
    "python3": python,
    "celery": celery_command,
    "curl": curl,
    "docker": docker,
    "pip": files_exist,
    "uv": files_exist,
    "lint-imports": lambda: python("-m", "importlinter"),
    "source": files_exist,
    "trap": lambda name, _signal: server_function(name),
    "start_servers": lambda: server_function("start_servers"),
}
VALUES = {
    "EMAIL_URL": mail_server,
    "LABCAL_WEBHOOK_NETWORKS": lambda text: list(map(ipaddress.ip_network, text.split(","))),
}


@pytest.mark.parametrize("block", [each for each in BLOCKS if each.language in SHELL_LANGUAGES], ids=str)
def test_each_command_of_a_block_is_understood(block):
    commands = commands_in(block)
    assert commands
    for variables, words in commands:
        for name in variables.keys() & VALUES.keys():
            VALUES[name](variables[name])
        if words:
            PROGRAMS[PurePosixPath(words[0]).name](*words[1:])


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_a_command_within_a_sentence_has_those_options(page):
    for command in re.findall(r"`labcal (\w[^`]*)`", prose(page)):
        known = parser_of(command.split()[0])._option_string_actions
        assert set(re.findall(r"--[\w-]+", command)) <= known.keys(), command
    for command in re.findall(r"`(?:\.venv/bin/)?python3? ((?:-m|scripts/)[^`\[]*)[^`]*`", prose(page)):
        python(*shlex.split(command))


def test_every_command_is_in_the_manual():
    manual = "\n".join(PAGES.values())
    assert [name for name in COMMANDS if f"labcal {name}" not in manual] == []


@pytest.mark.parametrize("words", [["serve", "--listen", "80"], ["backup"], ["check", "--deployed"]])
def test_a_wrong_command_is_noticed(words):
    with pytest.raises((SystemExit, CommandError)):
        labcal(*words)
