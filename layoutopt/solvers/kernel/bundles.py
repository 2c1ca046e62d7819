"""Records of arrays and numbers that kernels take by address.

numba passes a named tuple as one argument for every word in it, hundreds here, which is slow to compile and to call.
"""

import struct
import zlib
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any, dataclass_transform

import numba
import numpy as np
from llvmlite import ir
from numba import types
from numba.core.imputils import lower_getattr_generic
from numba.core.typing.templates import AttributeTemplate
from numba.extending import NativeValue, infer_getattr, models, register_model, unbox

_SLOT = 96  # bytes for each field: enough for numba's description of an array of three dimensions


@dataclass_transform(frozen_default=True)
class Bundle:
    """A frozen dataclass. Its fields are numbers, records, bundles and C-ordered arrays, which kernels may write to."""

    def __init_subclass__(cls) -> None:
        dataclass(frozen=True, eq=False)(cls)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy has addresses of its own."""
        return type(self), tuple(getattr(self, name) for name in type(self).__annotations__)

    @cached_property
    def _packed(self) -> tuple[Any, Any]:
        names = tuple(type(self).__annotations__)
        kinds, slots = zip(*(_pack(getattr(self, name)) for name in names), strict=True)
        memory = np.frombuffer(b"".join(slot.ljust(_SLOT, b"\0") for slot in slots), np.int64).copy()
        return _type_of(type(self).__name__, names, kinds), memory

    @cached_property
    def _numba_type_(self) -> Any:
        return self._packed[0]

    @cached_property
    def address(self) -> int:
        return _address(self._packed[1])


def _address(array: Any) -> int:
    return int(array.__array_interface__["data"][0])


@cache
def _array_type(dtype: Any, dimensions: int) -> Any:
    return types.Array(numba.from_dtype(dtype), dimensions, "C")


def _pack(value: Any) -> tuple[Any, bytes]:
    """A value's type, and its bytes as compiled code holds them."""
    if isinstance(value, np.ndarray):
        assert value.flags.c_contiguous and value.ndim <= 3
        words = (0, 0, value.size, value.itemsize, _address(value), *value.shape, *value.strides)
        return _array_type(value.dtype, value.ndim), struct.pack(f"{len(words)}q", *words)
    if isinstance(value, Bundle):
        return value._numba_type_, struct.pack("q", value.address)
    if isinstance(value, np.void):
        return numba.typeof(value), struct.pack("q", _address(np.asarray(value)))
    number = np.asarray(value)
    return numba.from_dtype(number.dtype), number.tobytes()


class _BundleType(types.Type):
    def __init__(self, name: str, names: tuple[str, ...], kinds: tuple[Any, ...]) -> None:
        self.fields = dict(zip(names, kinds, strict=True))
        super().__init__(f"{name}({', '.join(map(str, kinds))})")

    @property
    def mangling_args(self) -> tuple[str, list[Any]]:
        return f"{self.name.partition('(')[0]}{zlib.crc32(self.name.encode())}", []


_type_of = cache(_BundleType)
register_model(_BundleType)(models.OpaqueModel)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _BundleType

    def generic_resolve(self, bundle: _BundleType, name: str) -> Any:
        return bundle.fields.get(name)


@lower_getattr_generic(_BundleType)
def _field(context: Any, builder: Any, bundle: _BundleType, address: Any, name: str) -> Any:
    slot = builder.gep(address, [ir.IntType(64)(_SLOT * list(bundle.fields).index(name))])
    field = builder.load(builder.bitcast(slot, context.get_value_type(bundle.fields[name]).as_pointer()))
    field.set_metadata("invariant.load", builder.module.add_metadata([]))  # or it is read again after every store
    return field


@unbox(_BundleType)
def _unbox(_: _BundleType, bundle: Any, unboxing: Any) -> Any:
    number = unboxing.pyapi.object_getattr_string(bundle, "address")
    address = unboxing.pyapi.long_as_voidptr(number)
    unboxing.pyapi.decref(number)
    return NativeValue(address)
