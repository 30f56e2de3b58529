extends RefCounted
## Compares the size that a door is said to have with its real opening.

const Capsule := preload("capsule.gd")
## The distances from a door's plane at which its opening is measured. Its two rooms may differ.
const DEPTHS: Array[float] = [-0.9, -0.6, -0.3, -0.14, -0.04, 0.04, 0.14, 0.3, 0.6, 0.9]
const KNEE := 0.7


## What is wrong with `size` for the opening at `threshold`, or nothing. It may be off by this
## `share` of the capsule's size. Below 1, no body gets past a scene of that size.
static func fault(capsule: Capsule, threshold: Transform3D, size: Vector2, share: float) -> String:
	var across := threshold.basis.x.normalized()
	var knee := minf(KNEE, capsule.height / 2)
	var slack := Vector2(2 * capsule.radius, capsule.height) * share
	var real := [[], []]
	for depth in DEPTHS:
		var at := threshold.orthonormalized() * Vector3(0.003, knee, depth)
		var reach := size.x + 2
		var width: float = capsule.room(at, across * reach) + capsule.room(at, -across * reach)
		real[0].append(width)
		real[1].append(knee + capsule.room(at, Vector3.UP * (size.y + 2)))
	# A wall with no thickness shows only to a ray that goes through the door.
	var edge := size + slack
	var past := [[Vector2(edge.x / 2, knee), Vector2(-edge.x / 2, knee)], [Vector2(0, edge.y)]]
	var is_open := func(point: Vector2) -> bool:
		var ends := [0, -1].map(func(end): return threshold * Vector3(point.x, point.y, DEPTHS[end]))
		var way: Vector3 = ends[1] - ends[0]
		return capsule.room(ends[0], way) == INF and capsule.room(ends[1], -way) == INF
	for axis in 2:
		# With no jamb or no lintel, there is nothing to compare.
		var least: float = real[axis].min()
		var is_small: bool = least < INF and size[axis] < least - slack[axis]
		is_small = is_small and past[axis].any(is_open)
		var beside: Array = real[axis].slice(3, 7)
		if is_small or size[axis] > beside.max() + slack[axis]:
			var words := [size[axis], ["wide", "high"][axis], least]
			return "is said to be %.2f m %s, and is %.2f m" % words
	return ""
