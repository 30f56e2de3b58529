extends RefCounted
## Whether the capsule gets back from wherever a flood has dropped or jumped to.

const Flood := preload("flood.gd")


## The first place of `flood` from which nothing leads to the way from its start to `goal`, or
## `Vector3.INF`.
static func trap(flood: Flood, goal: Vector3) -> Vector3:
	var safe := {0: true}
	for place in flood.route_to(goal, 1.0):
		safe[flood.floor_at(place)] = true
	var is_safe := func(place: Vector3) -> bool: return flood.floor_at(place) in safe
	var back := flood.twin()
	for index in flood.places.size():
		var place := flood.places[index]
		if flood.floor_at(place) == index and index not in safe and flood.limits.has_point(place):
			if not back.search(place, is_safe) and not flood.close_up(place).search(place, is_safe):
				return place
			safe[index] = true
	return Vector3.INF


## Whether a jump leads from the `foot` of a drop to its `top`, within `box`, where no walk does.
static func is_jumped_up(flood: Flood, foot: Vector3, top: Vector3, box: AABB) -> bool:
	var back := flood.twin()
	back.limits = box
	var is_up := func(place: Vector3) -> bool: return flood.floor_at(place) == flood.floor_near(top)
	back.jumps = false
	if flood.floor_near(top) < 0 or back.search(foot, is_up):
		return false
	back.jumps = true
	return back.search(foot, is_up)
