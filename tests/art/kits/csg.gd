extends "../kit.gd"
## Each room is a CSG box less a smaller one, with its origin in the middle. A doorway is a cut in
## `when_open`. In two rooms the cuts stay, and a box in `when_sealed` fills them.

const THICKNESS := 0.25
const OPENING := Vector2(2, 3)

var _states_cell_size: bool


func _init(side := 10.0, states_cell_size := true) -> void:
	cell_size = Vector3.ONE * side
	_states_cell_size = states_cell_size


func plans() -> Array:
	return [
		Plan.new("hall", ["normal"], ["N E", "W S"]),
		Plan.new("gallery", ["normal", "key"], ["NW ES"]),
		Plan.new("chamber", ["entrance", "key", "lock", "goal"], ["NWSE"]),
		Plan.new("crossing", [], ["NWSE"], true),
		Plan.new("straight", [], ["NS"], true),
		Plan.new("bend", [], ["ES"], true),
	]


## `plan` must be a rectangle.
func build(room: RoomVolume, plan: Plan) -> void:
	room.cell_size = cell_size if _states_cell_size else Vector3.ZERO
	var size := Vector3(plan.tiles[-1] + Vector3i.ONE) * cell_size
	var shell := _add_box(room, "Shell", size, CSGShape3D.OPERATION_UNION)
	shell.use_collision = true
	_add_box(shell, "Inside", size - Vector3.ONE * 2 * THICKNESS, CSGShape3D.OPERATION_SUBTRACTION)
	var depth := (cell_size.x - THICKNESS) / 2
	for side: int in plan.doors:
		var threshold := point(plan.doors[side], side, depth) - size / 2 + Vector3.UP * THICKNESS
		var marker := add_marker(room, side, threshold, THICKNESS, depth)
		if not _states_cell_size:
			marker.position = threshold
		var at := Transform3D(Plan.turn(side), threshold + Vector3.UP * OPENING.y / 2)
		var gap := Vector3(OPENING.x, OPENING.y, 1)
		var cut := _add_box(shell, "Cut", gap, CSGShape3D.OPERATION_SUBTRACTION)
		cut.transform = at
		if plan.title in ["gallery", "straight"]:
			gap.z = THICKNESS
			var plug := _add_box(room, "Plug", gap, CSGShape3D.OPERATION_UNION)
			plug.transform = at
			plug.use_collision = true
			marker.when_sealed = path_list(marker, plug)
		else:
			marker.when_open = path_list(marker, cut)


func _add_box(parent: Node, title: String, size: Vector3, operation: int) -> CSGBox3D:
	var box := CSGBox3D.new()
	box.size = size
	box.operation = operation as CSGShape3D.Operation
	return place(parent, box, title)
