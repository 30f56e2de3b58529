extends CharacterBody3D
## A capsule under gravity that follows the paths of the navigation map. It takes many steps in
## each frame, which a level that stands still allows.

const STRIDE := 0.2


func _init():
	var shape := CollisionShape3D.new()
	shape.shape = CapsuleShape3D.new()
	shape.shape.radius = 0.35
	shape.shape.height = 1.4
	shape.position.y = 0.7
	add_child(shape)
	floor_snap_length = 0.3


## Waits until the map holds the level's mesh, which Godot builds on another thread.
func await_map(level):
	var region = get_parent().find_child("Level", true, false).get_node("Navigation").get_rid()
	var map := get_world_3d().navigation_map
	for frame in 2000:
		await get_tree().physics_frame
		if NavigationServer3D.map_get_iteration_id(map) > 0:
			var start = level.get_start_position()
			if NavigationServer3D.map_get_closest_point_owner(map, start) == region:
				return true
		OS.delay_msec(1)
	return false


func path_to(target: Vector3) -> PackedVector3Array:
	var map := get_world_3d().navigation_map
	return NavigationServer3D.map_get_path(map, global_position, target, true)


## Whether the body got there. It gives up at a point that takes twice the steps it should.
func walk_to(target: Vector3) -> bool:
	for point in path_to(target):
		for step in int(2.0 * global_position.distance_to(point) / STRIDE) + 5:
			if _left(point).length() < 0.05:
				break
			var fall := Vector3.ZERO if is_on_floor() else Vector3.DOWN * STRIDE
			velocity = (_left(point).limit_length(STRIDE) + fall) / get_physics_process_delta_time()
			move_and_slide()
		if _left(point).length() > 0.3:
			return false
	return global_position.distance_to(target) < 0.5


func _left(point: Vector3) -> Vector3:
	return (point - global_position).slide(Vector3.UP)
