"""Our packages have common names, and Python prefers a script's own neighbour. Importing this says so if one wins."""

import sys
from importlib.util import find_spec
from pathlib import Path

INSTALL = Path(__file__).resolve().parents[1]


def _refuse_if_hidden(name: str) -> None:
    module = sys.modules.get(name)
    spec = find_spec(name) if module is None else getattr(module, "__spec__", None)
    if spec and spec.origin and Path(spec.origin).resolve() == (INSTALL / name / "__init__.py").resolve():
        return
    place = spec and (spec.origin or next(iter(spec.submodule_search_locations or ()), None))
    raise ImportError(
        f"Your own module `{name}` ({place or 'already imported'}) hides nysettle's package of that name, "
        f"{INSTALL / name}. Rename yours, or move it into a package, as in `my_project.{name}`.",
        name=name,
    )


_refuse_if_hidden("assets")
_refuse_if_hidden("orchestration")
