"""The metadata is in pyproject.toml. This adds what depends on the machine."""

from packaging.tags import parse_tag, sys_tags
from setuptools import Extension, setup

# Sage is never required: pip would overwrite a user's own.
dependencies = ["chardet>=7.8", "loky>=3.4", "networkx>=2.8", "numpy>=1.21", "psutil>=5.9"]
dependencies += ["python-sat>=0.1.8.dev1", "tqdm>=4.60"]
# Elsewhere pip would compile pygraphviz, and fail for lack of Graphviz. No marker of
# pyproject.toml can name the C library.
GRAPHVIZ_WHEELS = parse_tag(
    "cp310-abi3-manylinux_2_28_x86_64.manylinux_2_28_aarch64.macosx_11_0_x86_64.macosx_11_0_arm64"
)
if GRAPHVIZ_WHEELS & set(sys_tags()):
    dependencies.append("pygraphviz>=2.0")


def compiled(folder, headers, flags):
    return Extension(
        f"{folder}/compiled".replace("/", "."),
        [f"{folder}/compiled.pyx"],
        include_dirs=[folder],
        depends=[f"{folder}/{header}" for header in headers],
        extra_compile_args=["-O3", *flags],
    )


try:
    from Cython.Build import cythonize
except ImportError:
    extensions = []
else:
    # No flag names the instructions of this machine: lanes.h chooses them when it is loaded.
    layers = compiled("sage_simplefin/_routes/insertion/by_size/packed", ["lanes.h"], [])
    grids = compiled("sage_simplefin/_routes/grids", ["moves.hpp", "web.hpp"], ["-std=c++14"])
    rests = compiled("sage_simplefin/_routes/insertion/states", [], ["-std=c++14"])
    extensions = cythonize([layers, grids, rests], build_dir="build")
    # Without a compiler, the plain twins serve. Cython does not pass this setting on.
    for extension in extensions:
        extension.optional = True

setup(ext_modules=extensions, install_requires=dependencies)
