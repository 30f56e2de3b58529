extends SceneTree
## A walk from the start to the goal of a streamed level of 10,000 mission nodes, under Jolt.

const Rig := preload("res://tests/space/rig.gd")
const Stream := preload("res://tests/stream/rig.gd")
## The frames that the player spends in each room, which is far quicker than a run.
const FRAMES := 3

var _began := 0
var _times: Array[float] = []


func _initialize() -> void:
	await process_frame
	OS.low_processor_usage_mode_sleep_usec = 0
	var generator := Stream.generator(root, Rig.scalable(10000))
	generator.player.add_child(Camera3D.new())
	generator.player.get_child(0).position.y = 1.6
	var level := generator.generate(1)
	var route := level.get_solution_route()
	var nodes := []
	var holes := 0
	process_frame.connect(_time_frame)
	for id in route:
		var feet := Stream.middle(level, level.get_room(id))
		generator.player.position = feet
		generator.player.rotation.y += 1.0
		for frame in FRAMES:
			await process_frame
		var ray := PhysicsRayQueryParameters3D.create(feet + Vector3.UP, feet + Vector3.DOWN)
		holes += int(root.world_3d.direct_space_state.intersect_ray(ray).is_empty())
		nodes.append(get_node_count())
	process_frame.disconnect(_time_frame)
	_times.sort()
	var engine: String = ProjectSettings.get_setting("physics/3d/physics_engine")
	print(
		(
			"%s, %d rooms, a route of %d, %d with no floor"
			% [engine, level.get_rooms().size(), route.size(), holes]
		)
	)
	print(
		"\n| frames | median | 99th percentile | of budget | peak memory |\n",
		"| --- ".repeat(5),
		"|"
	)
	var slow := _times[int(0.99 * _times.size())]
	var figures := [
		_times.size(), _times[_times.size() >> 1], slow, slow / generator.frame_budget_ms
	]
	print("| %d | %.2f ms | %.2f ms | %.2f | %s |" % (figures + [_peak_memory()]))
	print("\n| quarter of the walk | median nodes | most |\n", "| --- ".repeat(3), "|")
	for quarter in 4:
		var part := nodes.slice(quarter * nodes.size() >> 2, (quarter + 1) * nodes.size() >> 2)
		part.sort()
		print("| %d | %d | %d |" % [quarter + 1, part[part.size() >> 1], part[-1]])
	generator.free()
	quit()


## Times all of the last frame but the walk's own part: loading, culling, physics and freeing.
func _time_frame() -> void:
	if _began:
		_times.append((Time.get_ticks_usec() - _began) / 1000.0)
	(func() -> void: _began = Time.get_ticks_usec()).call_deferred()


## Only Linux tells it.
func _peak_memory() -> String:
	var status := FileAccess.open("/proc/self/status", FileAccess.READ)
	for attempt in 100 if status else 0:
		var line := status.get_line()
		if line.begins_with("VmHWM"):
			return "%d MB" % (line.to_int() >> 10)
	return "unknown"
