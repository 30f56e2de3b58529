extends SceneTree
## Reading a kit of 30 rooms from its collision, against the number of its triangles.

const Mission := preload("res://tests/judge/mission.gd")
const Rig := preload("res://tests/space/rig.gd")
const ROOMS := 30
const RUNS := 5
const SIDE := 12.0


func _initialize() -> void:
	await process_frame
	var titles := "| kit | collision triangles | reading, ms | ratio | then generate(), ms |"
	print(titles, " for a jumper, ms | jumper / walker |")
	print("| --- ".repeat(7), "|")
	var first := 0.0
	for squares: int in [4, 22, 70]:
		var scenes := range(ROOMS).map(func(_room): return Rig.pack(_room_of(squares)))
		var times := _time(scenes, Mission.grammar(Mission.LOCKED))
		first = times[0] if squares == 22 else first
		var count := ROOMS * 14 * squares * squares
		var ratio := "%.1f" % (times[0] / first) if first else ""
		var row := "| 30 rooms of nodes | %d | %.0f | %s | %.1f |" % [count, times[0], ratio, times[1]]
		print(row, _jumper(scenes, Mission.grammar(Mission.LOCKED), times[0]))
	for kit: String in [Rig.STARTER, "res://addons/undercroft/scene_kit/example.tscn"]:
		var times := _time(_rooms(kit), "isaac")
		var row := "| %s | | %.0f | | %.1f |" % [kit.get_base_dir().get_file(), times[0], times[1]]
		print(row, _jumper(_rooms(kit), "isaac", times[0]))
	quit()


## The columns for an agent that jumps 1.2 m by 5 m.
func _jumper(scenes: Array, grammar: Variant, walker: float) -> String:
	var time: float = _time(scenes, grammar, Vector2(5, 1.2))[0]
	return " %.0f | %.2f |" % [time, time / walker]


func _rooms(kit: String) -> Array:
	if kit == Rig.STARTER:
		return load(kit).get_meta("rooms")
	var example: Node = load(kit).instantiate()
	var rooms: Array = example.find_child("SpaceBuilder").rooms
	example.free()
	return rooms


## The median times of a new builder's first validate(), and of generate() after it.
func _time(scenes: Array, grammar: Variant, jump := Vector2.ZERO) -> Array:
	var reads := []
	var levels := []
	for run in RUNS:
		var generator := Rig.generator(grammar, scenes)
		generator.get_node("SpaceBuilder").agent_jump_height = jump.y
		generator.get_node("SpaceBuilder").agent_jump_distance = jump.x
		root.add_child(generator)
		var began := Time.get_ticks_usec()
		var faults: PackedStringArray = generator.get_node("SpaceBuilder").validate()
		reads.append((Time.get_ticks_usec() - began) / 1000.0)
		began = Time.get_ticks_usec()
		if faults or not generator.generate(run):
			push_error("The kit does not build: %s" % faults)
		levels.append((Time.get_ticks_usec() - began) / 1000.0)
		generator.free()
	reads.sort()
	levels.sort()
	return [reads[RUNS >> 1], levels[RUNS >> 1]]


## A rough floor, a ceiling, four rough walls with doorways, and a screen. Each has its own mesh of
## `squares` x `squares` squares.
func _room_of(squares: int) -> RoomVolume:
	var room := RoomVolume.new()
	room.symbols = ["entrance", "normal", "key", "lock", "goal"]
	var flat := Transform3D(
		Vector3.RIGHT * SIDE, Vector3.FORWARD * SIDE, Vector3.UP, Vector3(-6, 0, 6)
	)
	_add_sheet(room, flat, squares)
	_add_sheet(room, flat.translated(Vector3.UP * 4), squares)
	_add_sheet(room, Transform3D(Basis.from_scale(Vector3(2, 2, 1)), Vector3(1, 0, 2)), squares)
	for side in 4:
		var turn := Transform3D(Basis(Vector3.UP, side * PI / 2), Vector3.ZERO)
		var wall := Transform3D(Basis.from_scale(Vector3(5, 4, 1)), Vector3(-6, 0, -5.95))
		_add_sheet(room, turn * wall, squares, 0.5)
		_add_sheet(room, turn * wall.translated(Vector3.RIGHT * 7), squares, 0.5)
		var marker := ConnectionMarker.new()
		marker.transform = turn.translated_local(Vector3.FORWARD * 6)
		room.add_child(marker, true)
		var plug := Transform3D(Basis.from_scale(Vector3(2, 4, 1)), Vector3(-1, 0, -5.95))
		marker.when_sealed = [marker.get_path_to(_add_sheet(room, turn * plug, 1))]
	return room


## The unit square of `at`, with bumps of up to 2 cm along its Z.
func _add_sheet(room: Node, at: Transform3D, squares: int, share := 1.0) -> StaticBody3D:
	var rows := maxi(1, roundi(squares * share))
	var faces := PackedVector3Array()
	var point := func(x: int, y: int) -> Vector3:
		return at * Vector3(x / float(squares), y / float(rows), (hash([x, y]) % 21) / 1000.0)
	for x in squares:
		for y in rows:
			for corner: Array in [[0, 0], [0, 1], [1, 1], [0, 0], [1, 1], [1, 0]]:
				faces.append(point.call(x + corner[0], y + corner[1]))
	var shape := CollisionShape3D.new()
	shape.shape = ConcavePolygonShape3D.new()
	shape.shape.set_faces(faces)
	var body := StaticBody3D.new()
	body.add_child(shape, true)
	room.add_child(body, true)
	return body
