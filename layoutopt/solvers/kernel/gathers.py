"""Vectors whose elements are not side by side in memory. A processor's own gather is slower than either way here."""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from layoutopt.solvers.kernel.vectors import LANES, Vector, spread, vector_at

_PERMUTE = "llvm.x86.avx512.vpermi2var.d.512"
_MOST_PERMUTED = 14  # blocks in a row, beyond which reading lane by lane is quicker


def _lane_by_lane(builder: Any, start: Any, offset_of: Callable[[Any], Any]) -> Any:
    lanes = ir.Constant(ir.VectorType(start.type.pointee, LANES), ir.Undefined)
    for lane in map(ir.IntType(32), range(LANES)):
        lanes = builder.insert_element(lanes, builder.load(builder.gep(start, [offset_of(lane)])), lane)
    return lanes


@intrinsic
def load_down(_: Any, start: Any, offset: Any) -> Any:
    """Every LANES-th element: a piece of a column, in a table that is stored in blocks."""

    def emit(_: Any, builder: Any, __: Any, args: Any) -> Any:
        return _lane_by_lane(builder, builder.gep(args[0], [args[1]]), lambda lane: lane.type(lane.constant * LANES))

    return Vector(start.dtype)(start, types.intp), emit


@intrinsic
def pick(_: Any, row: Any, step: Any, width: Any, places: Any) -> Any:
    """The elements of a row at some places. Its blocks of LANES elements lie `step` apart."""
    vector = Vector(row.dtype)

    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        row, step, width, places = args
        number, numbers = step.type, places.type
        block_of, blocks = builder.udiv(places, numbers(LANES)), builder.udiv(width, number(LANES))

        def by_lanes() -> Any:
            starts = builder.mul(block_of, spread(builder, builder.trunc(step, numbers.element)))
            offsets = builder.add(starts, builder.urem(places, numbers(LANES)))
            return _lane_by_lane(builder, row, lambda lane: builder.extract_element(offsets, lane))

        def from_pair(first: Any) -> Any:
            """Right in the lanes whose places lie in this block or the next."""
            after = builder.add(first, number(1))
            pair = first, builder.select(builder.icmp_signed("<", after, blocks), after, first)
            low, high = (
                builder.load(vector_at(context, builder, row, builder.mul(k, step), vector), align=4) for k in pair
            )
            permute = cgutils.get_or_insert_function(builder.module, ir.FunctionType(numbers, [numbers] * 3), _PERMUTE)
            return builder.call(permute, [low, places, high])

        if vector.dtype != types.int32 or "+avx512f" not in context.codegen().magic_tuple()[2]:
            return by_lanes()
        picked = cgutils.alloca_once_value(builder, from_pair(number(0)))
        has_more, is_long = (builder.icmp_signed(">", blocks, number(most)) for most in (2, _MOST_PERMUTED))
        with builder.if_then(has_more), builder.if_else(is_long) as (long, short):
            with long:
                builder.store(by_lanes(), picked)
            with short, cgutils.for_range_slice(builder, number(2), blocks, number(2)) as (first, _):
                reached = builder.icmp_signed(">=", block_of, spread(builder, builder.trunc(first, numbers.element)))
                builder.store(builder.select(reached, from_pair(first), builder.load(picked)), picked)
        return builder.load(picked)

    return vector(row, types.intp, types.intp, Vector(types.int32)), emit
