extends "judge_case.gd"
## What the judge's capsule can pass, on courses that lead from the origin toward +X.

const Capsule := preload("capsule.gd")
const Flood := preload("flood.gd")


func test_it_climbs_steps_up_to_its_limit():
	for trial: Array in [[0.3, 0.3, true], [0.35, 0.3, false], [0.45, 0.5, true]]:
		var course := [_slab(-1, 2, 0)]
		for step in range(1, 5):
			course.append(_slab(1.5 + step * 0.5, 7, step * trial[0]))
		check_eq(await _arrives(course, 4 * trial[0], trial[1]), trial[2], str(trial))


func test_it_climbs_slopes_up_to_its_limit():
	for trial: Array in [[2.0, true], [3.0, false]]:
		var wedge := ConvexPolygonShape3D.new()
		for z: float in [-3, 3]:
			wedge.points += PackedVector3Array(
				[Vector3(2, 0, z), Vector3(4, 0, z), Vector3(4, trial[0], z)]
			)
		var course := [_slab(-1, 2, 0), add_body(Vector3.ZERO, wedge), _slab(4, 7, trial[0])]
		check_eq(await _arrives(course, trial[0]), trial[1], str(trial))


func test_it_falls_off_a_ledge_and_walks_over_a_crack():
	check(await _arrives([_slab(-1, 3, 0), _slab(3, 7, -4)], -4), "a ledge")
	check(await _arrives([_slab(-1, 2.8, 0), _slab(3.2, 7, 0)], 0), "a crack")
	check(not await _arrives([_slab(-1, 2.4, 0), _slab(3.6, 7, 0)], 0), "a chasm")


func test_a_thin_fence_and_a_low_beam_stop_it():
	for bar: Array in [[0.2, 0.4, false], [1.9, 1.0, false], [2.1, 1.0, true]]:
		var course := [_slab(-1, 7, 0), add_box(Vector3(3.06, bar[0], 0), Vector3(0.02, bar[1], 6))]
		check_eq(await _arrives(course, 0), bar[2], str(bar))


func test_a_one_sided_wall_stops_it_only_from_the_front():
	var quad := QuadMesh.new()
	quad.size = Vector2(6, 6)
	for x: float in [3.0, 3.1, 3.25]:
		for facing: int in [-1, 1]:
			var wall := add_body(Vector3(x, 2, 0), quad.create_trimesh_shape())
			wall.rotation.y = facing * PI / 2
			check_eq(await _arrives([_slab(-1, 7, 0), wall], 0), facing == 1, str([x, facing]))


func test_it_finds_a_gap_wherever_it_lies():
	for width: float in [0.7, 0.9]:
		for thickness: float in [0.1, 2.0]:
			for middle: float in [0.0, 0.1, 0.25, 0.4]:
				var course := [_slab(-1, 7, 0)]
				for side: int in [-1, 1]:
					var at := Vector3(3.1, 1, middle + side * (2 + width / 2))
					course.append(add_box(at, Vector3(thickness, 2, 4)))
				check_eq(await _arrives(course, 0), width > 0.8, str([width, thickness, middle]))


func _slab(from: float, to: float, top: float) -> StaticBody3D:
	return add_box(Vector3((from + to) / 2, top - 2.5, 0), Vector3(to - from, 5, 6))


## Whether it gets to the course's end, at that height. The course is freed.
func _arrives(course: Array, height: float, climb := 0.3) -> bool:
	await get_tree().physics_frame
	var capsule := Capsule.new(get_viewport().world_3d, 0.4, 1.5, climb)
	capsule.abyss = -10
	var flood := Flood.new(capsule, Vector3.ZERO, 0.5, AABB(Vector3(-1, -9, -2), Vector3(8, 20, 4)))
	flood.fill()
	for body: Node in course:
		body.free()
	return flood.comes_to(Vector3(6, height, 0), 0.5)
