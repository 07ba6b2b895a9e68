"""For the site: gives the classes that are written in Rust the docstrings that they have there."""

from typing import Any

import griffe

import quadrel


class NativeDocstrings(griffe.Extension):
    def on_package(self, *, pkg: griffe.Module, **others: Any) -> None:
        for kind in (quadrel.Chain, quadrel.Node):
            stub = pkg[f"_native.{kind.__name__}"]
            stub.docstring = griffe.Docstring(kind.__doc__ or "", parent=stub)
            for name, member in stub.members.items():
                member.docstring = griffe.Docstring(getattr(kind, name).__doc__, parent=member)
