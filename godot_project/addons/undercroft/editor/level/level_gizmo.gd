@tool
extends EditorNode3DGizmoPlugin
## Draws the selected room, the route and a failed layout over a generator's preview. A click on a
## floor selects its room.

signal room_selected

const GizmoMesh := preload("../shared/gizmo_mesh.gd")
const LevelPreview := preload("level_preview.gd")
const SolutionWalk := preload("solution_walk.gd")
const Stages := preload("../shared/stages.gd")

const SELECTED := Color(1.0, 0.9, 0.3)
const FAILURE := Color(1.0, 0.2, 0.2)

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


## The id of the room whose floor a ray hits first, or -1. The ray is in global space.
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
			# These tiles are enlarged, because a click in a gap would deselect the generator.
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
	var mesh := GizmoMesh.new()
	var width: float = failure.cell_size.x * 0.15
	for point: Vector3 in failure.floor:
		mesh.tile(point, failure.cell_size, Color(1, 1, 1, 0.6))
	for box: AABB in failure.boxes:
		mesh.outline(box, width, FAILURE)
	for doorway: Transform3D in failure.doorways:
		mesh.arrow(doorway.origin, doorway * (Vector3.FORWARD * width * 12), width * 1.5, FAILURE)
	return mesh


func _draw_route(level: GeneratedLevel, to_local: Transform3D) -> GizmoMesh:
	var mesh := GizmoMesh.new()
	var cells := SolutionWalk.cells_of(level)
	for index: int in range(1, cells.size()):
		var from := to_local * level.cell_to_world(cells[index - 1])
		var to := to_local * level.cell_to_world(cells[index])
		mesh.bar(from, to, level.cell_size.x * 0.2, Color(GizmoMesh.PATH, 1.0))
	return mesh


## The editor calls this at each click while the generator is selected. It always returns -1,
## because the editor would let the designer drag a room that is a subgizmo.
func _subgizmos_intersect_ray(gizmo: EditorNode3DGizmo, camera: Camera3D, point: Vector2) -> int:
	var generator := gizmo.get_node_3d() as UndercroftGenerator
	if generator.level:
		var from := camera.project_ray_origin(point)
		select(generator, room_on_ray(generator.level, from, camera.project_ray_normal(point)))
	return -1
