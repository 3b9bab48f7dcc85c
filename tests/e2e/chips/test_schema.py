"""Holds the JSON Schema for descriptions, and the reference page, against the loader."""
import json
import re
import unittest

import harness
from harness import ROOT

try:
    import jsonschema
    import yaml
except ImportError:
    jsonschema = None

SCHEMA = json.loads((ROOT / "data/chip.schema.json").read_text())
REFERENCE = (ROOT / "docs/reference/descriptions.md").read_text()
HEAD = "format: 2\nid: x\naddress: 0x30\nwrite: register\nreadable: true\n"
FIELD = "fields: {f: {register: 0x01, bits: 0, route: r, %s}}\n"
PLAIN = FIELD % "label: F" + "%s"
# For each map of the schema: descriptions with a place for one more key in it. The loader has
# several forms of some.
PLACES = {
    None: [PLAIN],
    "register": [PLAIN % "registers: {0x01: {%s}}"],
    "value": [FIELD % "values: {a: {code: 0, %s}}"],
    "range": [FIELD % "range: {%s}"],
    "input": [PLAIN % "matrix: {r: {inputs: {off: {%s}, on: }}}"],
    "block": [PLAIN % "matrix: {r: {%s}}"],
    "part": ["fields: {f: {parts: [{register: 0x01, bits: 0, %s}]}}"],
    "field_command": ["fields: {f: {width: 1, command: {register: 0x01, value: code, %s}}}"],
    "crosspoint": ["fields: {f: {route: r, any_of: {a: {register: 0x01, bits: 0, %s}}}}",
                   "fields: {g: {register: 0x01, bits: 0}, "
                   "f: {route: r, any_of: {a: {field: g, %s}}}}"],
    "blocker": [FIELD % "blocked_by: [{when: f=on, %s}]"],
    "field": [FIELD, FIELD % "any_of: [a], %s"],
    "status_part": ["status: {fields: {s: {parts: [{register: 0x02, bits: 0, %s}]}}}"],
    "status_field": ["status: {fields: {s: {register: 0x02, bits: 0, %s}}}"],
    "status": [PLAIN % "status: {%s}"],
    "write": [PLAIN % "actions: {a: {write: {register: 0x02, %s}}}"],
    "command": [PLAIN % "commands: [{register: 0x02, %s}]"],
    "commit": [PLAIN % "commits: [{registers: 0x01, write: {register: 0x02}, %s}]"],
    "action": [PLAIN % "actions: {a: {write: {register: 0x02}, %s}}"],
    "prohibition": [PLAIN % "prohibited: [{%s}]"],
    "port": [PLAIN % "ports: [{%s}]"],
    "pin_reading": ["fields: {l: {route: r, register: 0x01, bits: 0, any_of: [a]}, "
                    "o: {route: r, register: 0x02, bits: 0, any_of: [a]}}\n"
                    "ports: [{levels: l, outputs: o, readings: [{%s}]}]"],
    "parameter": [PLAIN % "parameters: {p: {default: 1, %s}}"],
    "quiet_change": [PLAIN % "quiet_changes: [{%s}]"],
    "memory": ["memory: {%s}"],
    "example": [PLAIN % "examples: [{%s}]"],
}
WRONG = [PLAIN % "feilds: {}", PLAIN % "byte_order: middle", PLAIN % "stretch: perhaps",
         PLAIN % "actions: {a: {label: A}}", PLAIN % "matrix: {r: {kind: purple}}",
         FIELD % "certainty: sure", FIELD % "range: 5", FIELD % "label: [a, b]", "fields: [a]"]


def list_keys(name):
    """Less `repeat`, which is written out before any map is read."""
    return set((SCHEMA["definitions"][name] if name else SCHEMA)["properties"]) - {"repeat"}


def parse(text):
    """As an editor does, by YAML 1.2: `on` and `7:0` are texts, and so is every key."""
    class Loader(yaml.SafeLoader):
        yaml_implicit_resolvers = {}

        def construct_mapping(self, node, deep=False):
            return {str(k): v for k, v in super().construct_mapping(node, deep).items()}

    for tag, pattern in (("null", "|~|null"), ("bool", "true|false"), ("merge", "<<"),
                         ("int", r"-?[1-9]\d*|0|0x[\da-f]+"), ("float", r"-?\d+\.\d+")):
        Loader.add_implicit_resolver("tag:yaml.org,2002:" + tag, re.compile(f"({pattern})$"), None)
    return yaml.load(text, Loader)


class SchemaCase(harness.Case):
    def check(self, text):
        (self.home / "x.yaml").write_text(HEAD + text)
        done = self.muxctl("check", "x.yaml", status=2)
        return done.stdout + done.stderr


class Keys(SchemaCase):
    def test_every_map_of_the_schema_is_tried(self):
        maps = {name for name, rule in SCHEMA["definitions"].items() if "properties" in rule}
        self.assertEqual(maps | {None}, set(PLACES))

    def test_the_loader_knows_the_same_keys(self):
        for name, forms in PLACES.items():
            with self.subTest(name):
                known, unlisted = set(), 0
                for form in forms:
                    choices = re.search(r"Choose from ([\w, ]+?)(?: and (\d+) more)?\.",
                                        self.check(form % "zzzzzzzz: 1"))
                    known |= set(choices[1].split(", "))
                    unlisted += int(choices[2] or 0)
                # A long list is cut short, so the loader is asked about each of the others.
                others = list_keys(name) - known
                self.assertEqual((known - list_keys(name), len(others)), (set(), unlisted))
                for key in others:
                    self.assertNotRegex(self.check(forms[0] % f"{key}: \nzzzzzzzz: 1"),
                                        f"'{key}'(?! is given twice)")

    def test_the_reference_names_every_key(self):
        for name in PLACES:
            missing = [key for key in list_keys(name)
                       if not re.search(rf"`[^`\n]*\b{key}\b[^`\n]*`|^{key}:", REFERENCE, re.M)]
            self.assertEqual(missing, [], name)


@unittest.skipUnless(jsonschema, "python3-jsonschema and python3-yaml are not both installed")
class Validation(SchemaCase):
    def test_every_description_that_we_have_is_valid(self):
        jsonschema.Draft7Validator.check_schema(SCHEMA)
        texts = [path.read_text() for folder in ("data/chips", "tests/samples/format-2/chips")
                 for path in (ROOT / folder).glob("*.yaml")]
        texts += re.findall(r"^```yaml file=.*?\n(.*?)^```", REFERENCE, re.M | re.S)
        self.assertGreater(len(texts), 30)
        for text in texts:
            jsonschema.Draft7Validator(SCHEMA).validate(parse(text))

    def test_both_refuse_what_is_wrong(self):
        for text in WRONG:
            with self.subTest(text):
                self.check(text)
                self.assertFalse(jsonschema.Draft7Validator(SCHEMA).is_valid(parse(HEAD + text)))


if __name__ == "__main__":
    harness.main()
