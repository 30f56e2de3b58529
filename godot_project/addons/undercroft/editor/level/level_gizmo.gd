@tool
extends EditorNode3DGizmoPlugin
## Draws over a generator's preview, and lets a click on a floor select that room.

signal room_selected

const GizmoMesh := preload("../shared/gizmo_mesh.gd")
const LevelPreview := preload("level_preview.gd")
const Stages := preload("../shared/stages.gd")

const SELECTED := Color(1.0, 0.9, 0.3)
const STUCK := Color(1.0, 0.2, 0.2)

var shows_overlay := false

var _generator_id := 0
var _room := -1
var _preview: LevelPreview


func _init(preview: LevelPreview) -> void:
	_preview = preview


## The id of the selected room, or -1.
func selected(generator: UndercroftGenerator) -> int:
	if generator.get_instance_id() != _generator_id or not generator.level:
		return -1
	return _room if _room < generator.level.get_rooms().size() else -1


func select(generator: UndercroftGenerator, room: int) -> void:
	var previous := instance_from_id(_generator_id) as Node3D
	if previous:
		previous.update_gizmos()
	_generator_id = generator.get_instance_id()
	_room = room
	generator.update_gizmos()
	room_selected.emit()


func set_overlay(is_shown: bool, generator: UndercroftGenerator) -> void:
	shows_overlay = is_shown
	generator.update_gizmos()


## The room whose floor a ray in global space meets first, or -1.
static func room_on_ray(level: GeneratedLevel, from: Vector3, direction: Vector3) -> int:
	var nearest := INF
	var found := -1
	for room: GeneratedRoom in level.get_rooms():
		if not room.bounds.intersects_ray(from, direction):
			continue
		var up := room.transform.basis.y.normalized()
		for cell: Vector3i in room.get_walkable_cells():
			var hit: Variant = Plane(up, level.cell_to_world(cell)).intersects_ray(from, direction)
			if hit == null or from.distance_to(hit) >= nearest:
				continue
			var under := level.world_to_cell(hit)
			if under.x == cell.x and under.z == cell.z:
				nearest = from.distance_to(hit)
				found = room.id
	return found


## Each cell of a walk that finishes the level, in order.
static func route(level: GeneratedLevel) -> Array[Vector3i]:
	var walks := AStar3D.new()
	var ids: Dictionary[Vector3i, int] = {}
	var rooms := level.get_solution_route()
	var doors: Dictionary[Vector2i, GeneratedDoor] = {}
	for door: GeneratedDoor in level.get_doors():
		for side: int in {"secret": 0, "one_way": 1}.get(door.kind, 2):
			doors[Vector2i(door.rooms[side], door.rooms[1 - side])] = door
	var cells: Array[Vector3i] = []
	var from := level.world_to_cell(level.get_start_position())
	for index: int in rooms.size():
		var steps: Array[Vector3i] = level._get_steps(rooms[index])
		for cell: Vector3i in steps + [from]:
			walks.add_point(ids.get_or_add(cell, ids.size()), cell)
		for step: int in range(0, steps.size(), 2):
			walks.connect_points(ids[steps[step]], ids[steps[step + 1]], false)
		var next := rooms[index + 1] if index + 1 < rooms.size() else -1
		var door: GeneratedDoor = doors.get(Vector2i(rooms[index], next))
		var exit := [door.cells[door.rooms.find(rooms[index])]] if door else []
		for to: Vector3i in _errands(level, rooms[index]) + exit:
			for point: Vector3 in walks.get_point_path(ids[from], ids[to]):
				cells.append(Vector3i(point))
			from = to
		from = door.cells[door.rooms.find(next)] if door else from
	return cells


static func _errands(level: GeneratedLevel, room: int) -> Array:
	var is_here := func(spawn: RoomSpawn) -> bool: return spawn.room == room
	var spawns := (level.get_spawns("key") + level.get_spawns("goal")).filter(is_here)
	return spawns.map(func(spawn: RoomSpawn) -> Vector3i: return spawn.cell)


func _get_gizmo_name() -> String:
	return "UndercroftGenerator"


func _has_gizmo(node: Node3D) -> bool:
	return node is UndercroftGenerator


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var generator := gizmo.get_node_3d() as UndercroftGenerator
	var level := generator.level
	var failure := _preview.failure_of(generator)
	var builder := Stages.find(generator, "SpaceBuilder") as Node3D
	if failure and builder:
		_draw_failure(failure).show(gizmo, true, builder.transform)
	if not level or generator.global_basis.determinant() == 0.0:
		return
	var to_local := generator.global_transform.affine_inverse()
	var floors := GizmoMesh.new()
	var marks := GizmoMesh.new()
	var chosen := selected(generator)
	for room: GeneratedRoom in level.get_rooms():
		for cell: Vector3i in room.get_walkable_cells():
			var point := to_local * level.cell_to_world(cell)
			# A tile leaves a gap, through which a click would deselect the generator.
			floors.tile(point, level.cell_size * 1.12, Color.WHITE)
			if room.id == chosen:
				marks.tile(point, level.cell_size, Color(SELECTED, 0.35))
			elif shows_overlay:
				marks.tile(point, level.cell_size, GizmoMesh.WALKABLE)
	floors.catch_clicks(gizmo)
	marks.show(gizmo)
	if chosen >= 0:
		var frame := GizmoMesh.new()
		frame.outline(to_local * level.get_room(chosen).bounds, level.cell_size.x * 0.2, SELECTED)
		frame.show(gizmo, true)
	if shows_overlay:
		_draw_route(level, to_local).show(gizmo, true)


func _draw_failure(failure: Dictionary) -> GizmoMesh:
	var sketch := GizmoMesh.new()
	var width: float = failure.cell_size.x * 0.15
	for point: Vector3 in failure.floor:
		sketch.tile(point, failure.cell_size, Color(1, 1, 1, 0.6))
	for box: AABB in failure.boxes:
		sketch.outline(box, width, STUCK)
	for doorway: Transform3D in failure.doorways:
		sketch.arrow(doorway.origin, doorway * (Vector3.FORWARD * width * 12), width * 1.5, STUCK)
	return sketch


func _draw_route(level: GeneratedLevel, to_local: Transform3D) -> GizmoMesh:
	var sketch := GizmoMesh.new()
	var cells := route(level)
	for index: int in range(1, cells.size()):
		var from := to_local * level.cell_to_world(cells[index - 1])
		var to := to_local * level.cell_to_world(cells[index])
		sketch.bar(from, to, level.cell_size.x * 0.2, Color(GizmoMesh.PATH, 1.0))
	return sketch


## The editor asks this at each click while the generator is selected. Rooms are not answered as
## subgizmos, because it would offer to drag them.
func _subgizmos_intersect_ray(gizmo: EditorNode3DGizmo, camera: Camera3D, point: Vector2) -> int:
	var generator := gizmo.get_node_3d() as UndercroftGenerator
	if generator.level:
		var from := camera.project_ray_origin(point)
		select(generator, room_on_ray(generator.level, from, camera.project_ray_normal(point)))
	return -1
