"""Writes a Rust program that uses every public item of the crates, from rustdoc's JSON.

The program names each item by its public path and with its exact types. So it goes on compiling
when items are added or moved between crates, and stops when one goes or changes.
"""

import itertools
import json
import os
import re
import subprocess

CRATES = ["quadrel", "quadrel_io"]
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin"}
PRELUDE = re.compile(
    "AsRef|Box|Clone|Copy|Default|Fn|FnMut|FnOnce|From|Into|Option|Result|Send|Sized|String|Sync"
    "|Unpin|Vec|(Partial)?(Eq|Ord)|(DoubleEnded|ExactSize|Into)?Iterator"
)

HEAD = """//! A program that uses every public item of release {version}. It must go on compiling.
//!
//! `tests/guard/record.py` wrote it. Do not edit it.
"""


def program(checkout, version, earlier):
    """It leaves out what the programs of `earlier` releases use already."""
    # Stable rustdoc writes JSON only with this variable. It is needed once for each release.
    flags = {"RUSTC_BOOTSTRAP": "1", "RUSTDOCFLAGS": "-Z unstable-options --output-format json"}
    # With that variable, Cargo would build the usual folder's crates again.
    flags["CARGO_TARGET_DIR"] = "target/guard"
    command = ["cargo", "doc", "--no-deps", "--locked", "-p", "quadrel", "-p", "quadrel-io"]
    subprocess.run(command, cwd=checkout, env=os.environ | flags, check=True)
    known = {without_number(line) for text in earlier for line in text.splitlines()}
    lines = [HEAD.format(version=version)]
    for name in CRATES:
        crate = Crate(json.loads((checkout / f"target/guard/doc/{name}.json").read_text()))
        uses = [line for line in crate.uses() if without_number(line) not in known]
        lines += [f"mod uses_{name} {{", *uses, "}"]
    return "".join(f"{line}\n" for line in lines)


def without_number(line):
    return re.sub(r"^(fn \w+)_\d+\b", r"\1", line)


def identifier(path):
    """A name that no other item of the crate has."""
    return "_".join(path.split("::")[1:])


def only(tagged):
    """The tag and the content of one of rustdoc's enums."""
    return (tagged, None) if isinstance(tagged, str) else next(iter(tagged.items()))


def angled(parts):
    parts = list(parts)
    return f"<{', '.join(parts)}>" if parts else ""


class Printer:
    """Prints rustdoc's types as Rust."""

    def __init__(self, paths, self_type=None, elided=None):
        self.paths = paths
        self.self_type = self_type
        # The name to print for a lifetime that was left out.
        self.elided = elided

    def path(self, path):
        summary = self.paths[str(path["id"])]
        root, *modules, name = summary["path"]
        if "public" in summary:
            name = summary["public"]
        elif root in CRATES:
            name = f"{root}::{name}"
        elif not PRELUDE.fullmatch(name) or modules[0] in ("fmt", "io"):
            name = f"std::{modules[0]}::{name}"
        return name + self.arguments(path["args"])

    def arguments(self, arguments):
        kind, content = only(arguments or "none")
        if kind == "parenthesized":
            # A closure's lifetimes are its own.
            inner = Printer(self.paths, self.self_type)
            output = f" -> {inner.type(content['output'])}" if content["output"] else ""
            return f"({', '.join(map(inner.type, content['inputs']))}){output}"
        if kind != "angle_bracketed":
            return ""
        parts = [self.argument(*only(argument)) for argument in content["args"]]
        for constraint in content["constraints"]:
            bound = self.type(constraint["binding"]["equality"]["type"])
            parts.append(f"{constraint['name']} = {bound}")
        return angled(parts)

    def argument(self, kind, content):
        return self.lifetime(content) if kind == "lifetime" else self.type(content)

    def lifetime(self, name):
        return self.elided or name or "" if name in (None, "'_") else name

    def bounds(self, bounds):
        return " + ".join(self.bound(*only(bound)) for bound in bounds)

    def bound(self, kind, content):
        if kind == "outlives":
            return self.lifetime(content)
        if kind == "use":
            return f"use<{', '.join(self.lifetime(only(name)[1]) for name in content)}>"
        return "?" * (content["modifier"] == "maybe") + self.path(content["trait"])

    def type(self, tagged):
        match only(tagged):
            case "generic", "Self":
                return self.self_type
            case "generic" | "primitive", name:
                return name
            case "resolved_path", path:
                return self.path(path)
            case "tuple", types:
                return f"({''.join(self.type(own) + ', ' for own in types)})"
            case "slice", item:
                return f"[{self.type(item)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", reference:
                mutable = "mut " * reference["is_mutable"]
                return f"&{self.lifetime(reference['lifetime'])} {mutable}{self.pointee(reference)}"
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", traits:
                bounds = [self.path(own["trait"]) for own in traits["traits"]]
                return f"dyn {' + '.join(filter(None, [*bounds, traits['lifetime']]))}"
        raise NotImplementedError(tagged)

    def pointee(self, reference):
        text = self.type(reference["type"])
        return f"({text})" if " + " in text else text

    def generics(self, *lists, more=()):
        """The parameters of some lists of generics, lifetimes first, and their where clause."""
        lifetimes = list(more)
        types = []
        clauses = []
        for parameter in itertools.chain(*(own["params"] for own in lists)):
            kind, content = only(parameter["kind"])
            if kind == "lifetime":
                lifetimes.append(parameter["name"])
            elif not content["is_synthetic"]:
                types.append(parameter["name"])
                clauses.append(f"{parameter['name']}: {self.bounds(content['bounds'])}")
        for predicate in itertools.chain(*(own["where_predicates"] for own in lists)):
            content = predicate["bound_predicate"]
            clauses.append(f"{self.type(content['type'])}: {self.bounds(content['bounds'])}")
        return [*lifetimes, *types], f"where {', '.join(clauses)}" if clauses else ""


class Crate:
    def __init__(self, documentation):
        self.index = documentation["index"]
        self.paths = documentation["paths"]
        self.numbers = itertools.count()
        root = self.index[str(documentation["root"])]
        self.exports = list(self.exports_of(root, root["name"]))
        # Rustdoc gives the path at which an item is defined, which is private.
        for path, item in self.exports:
            self.paths[str(item["id"])]["public"] = path

    def items(self, ids):
        return [self.index[str(own)] for own in ids]

    def exports_of(self, module, path):
        for item in self.items(module["inner"]["module"]["items"]):
            if "use" in item["inner"]:
                item = self.index[str(item["inner"]["use"]["id"])]
            if "module" in item["inner"]:
                yield from self.exports_of(item, f"{path}::{item['name']}")
            else:
                yield f"{path}::{item['name']}", item

    def uses(self):
        for path, item in self.exports:
            kind, content = only(item["inner"])
            if kind == "function":
                yield self.function(path, content, Printer(self.paths))
            else:
                yield from getattr(self, kind)(path, item, content)
                for block in self.items(content.get("impls", content.get("implementations", []))):
                    yield from self.implementation(path, content, block["inner"]["impl"])

    def own_type(self, path, content):
        """A type with its parameters, those parameters, and their where clause."""
        names, clauses = Printer(self.paths).generics(content["generics"])
        return path + angled(names), angled(names), clauses

    def type_alias(self, path, item, content):
        alias, parameters, _ = self.own_type(path, content)
        target = Printer(self.paths).type(content["type"])
        yield f"fn {identifier(path)}{parameters}(it: {target}) -> {alias} {{ it }}"

    def trait(self, path, item, content):
        methods = self.items(content["items"])
        if methods:
            required = [own for own in methods if not own["inner"]["function"]["has_body"]]
            yield self.implementer(path, "Least", required)
            yield self.implementer(path, "Most", methods)
        for bound in content["bounds"]:
            base = bound["trait_bound"]["trait"]
            if PRELUDE.fullmatch(base["path"]):
                check = f"fn is<T: {base['path']}>() {{}} is::<T>();"
                yield f"fn {identifier(path)}_is_{base['path']}<T: {path}>() {{ {check} }}"

    def implementer(self, path, suffix, methods):
        """A user's type that has these methods of a trait."""
        printer = Printer(self.paths, "Self")
        body = ""
        for method in methods:
            content = method["inner"]["function"]
            names, clauses = printer.generics(content["generics"])
            receiver, *others = (printer.type(kind) for _, kind in content["sig"]["inputs"])
            inputs = ", ".join([f"self: {receiver}", *(f"_: {kind}" for kind in others)])
            output = printer.type(content["sig"]["output"])
            head = f"fn {method['name']}{angled(names)}({inputs}) -> {output} {clauses}"
            body += f"{head} {{ loop {{}} }} "
        name = identifier(path).replace("_", "").capitalize() + suffix
        return f"struct {name}; impl {path} for {name} {{ {body}}}"

    def struct(self, path, item, content):
        own, parameters, clauses = self.own_type(path, content)
        printer = Printer(self.paths, own)
        layout = only(content["kind"])[1]
        fields = self.items(layout["fields"]) if isinstance(layout, dict) else []
        body = ""
        for field in fields:
            field_type = printer.type(field["inner"]["struct_field"])
            body += f"let _: &{field_type} = &it.{field['name']};"
        result = "it"
        if fields and not layout["has_stripped_fields"] and "non_exhaustive" not in item["attrs"]:
            result = f"{path} {{ {', '.join(f['name'] + ': it.' + f['name'] for f in fields)} }}"
        head = f"fn {identifier(path)}{parameters}(it: {own}) -> {own} {clauses}"
        yield f"{head} {{ {body} {result} }}"

    def enum(self, path, item, content):
        own_type, parameters, _ = self.own_type(path, content)
        printer = Printer(self.paths, own_type)
        variants = self.items(content["variants"])
        arms = [self.arm(f"{path}::{own['name']}", own, printer) for own in variants]
        if "non_exhaustive" in item["attrs"]:
            arms.append("other => other")
        body = f"match it {{ {', '.join(arms)} }}"
        yield f"fn {identifier(path)}{parameters}(it: {own_type}) -> {own_type} {{ {body} }}"
        is_plain = all(own["inner"]["variant"]["kind"] == "plain" for own in variants)
        for number, variant in enumerate(variants if is_plain else []):
            given = variant["inner"]["variant"]["discriminant"]
            value = given["value"] if given else number
            yield f"const _: () = assert!({path}::{variant['name']} as isize == {value});"

    def arm(self, path, variant, printer):
        """A match arm that takes a variant apart, checks its types and builds it again."""
        kind, content = only(variant["inner"]["variant"]["kind"])
        if kind == "plain":
            return f"{path} => {path}"
        fields = self.items(content if kind == "tuple" else content["fields"])
        names = [f"field_{own['name']}" if kind == "tuple" else own["name"] for own in fields]
        pattern = path + (f"({', '.join(names)})" if kind == "tuple" else f"{{{', '.join(names)}}}")
        types = [printer.type(own["inner"]["struct_field"]) for own in fields]
        checks = "".join(f"let _: &{t} = &{name};" for name, t in zip(names, types, strict=True))
        return f"{pattern} => {{ {checks} {pattern} }}"

    def implementation(self, path, definition, block):
        if block["blanket_impl"] or block["is_negative"]:
            return
        printer = Printer(self.paths)
        printer.self_type = printer.type(block["for"])
        if block["trait"]:
            yield from self.trait_implementation(path, definition, block, printer)
            return
        for member in self.items(block["items"]):
            kind, content = only(member["inner"])
            member_path = f"{path}::{member['name']}"
            if kind == "function":
                yield self.function(member_path, content, printer, block["generics"])
            else:
                yield f"const _: {printer.type(content['type'])} = {member_path};"

    def trait_implementation(self, path, definition, block, printer):
        if self.paths[str(block["trait"]["id"])]["path"][-1] in UNSTABLE_TRAITS:
            return
        bound = printer.path(block["trait"])
        for member in self.items(block["items"]):
            if "assoc_type" in member["inner"]:
                kind = printer.type(member["inner"]["assoc_type"]["type"])
                start = bound[:-1] + ", " if bound.endswith(">") else bound + "<"
                bound = f"{start}{member['name']} = {kind}>"
        generics = block["generics"]
        if block["is_synthetic"]:
            # Rustdoc leaves out the bounds that the type itself has.
            generics = generics | {"params": definition["generics"]["params"]}
        names, clauses = printer.generics(generics)
        clauses = clauses.replace("'_", "'static")
        name = f"{identifier(path)}_{next(self.numbers)}"
        subject = printer.self_type
        # A bound with no parameter is checked where it stands, and others where they are used.
        if not names and "'_" not in subject + bound and "&" not in subject + bound:
            yield f"fn {name}() where {subject}: {bound} {{}}"
            return
        bound = bound.replace("& ", "&'static ")
        shared = "".join(f"{own}, " for own in names if re.search(rf"\b{own}\b", bound))
        tested = "Subject" if "S" in names else "S"
        check = f"fn is<{shared}{tested}: {bound}>() {{}} is::<{shared}{subject}>();"
        yield f"fn {name}{angled(names)}(_: {subject}) {clauses} {{ {check} }}"

    def function(self, path, content, printer, *outer):
        signature = content["sig"]
        inputs = signature["inputs"]
        is_borrowed = bool(inputs) and inputs[0][0] == "self" and "borrowed_ref" in inputs[0][1]
        # What a method's result borrows without saying so, it borrows from `self`.
        of_self = Printer(self.paths, printer.self_type, "'this") if is_borrowed else printer
        types = [(of_self if name == "self" else printer).type(kind) for name, kind in inputs]
        parameters = ", ".join(f"p{index}: {kind}" for index, kind in enumerate(types))
        arguments = ", ".join(f"p{index}" for index in range(len(types)))
        output = f"-> {of_self.type(signature['output'])}" if signature["output"] else ""
        more = ["'this"] * is_borrowed
        names, clauses = printer.generics(*outer, content["generics"], more=more)
        name = identifier(path)
        head = f"{'const ' * content['header']['is_const']}fn {name}{angled(names)}"
        return f"{head}({parameters}) {output} {clauses} {{ {path}({arguments}) }}"
