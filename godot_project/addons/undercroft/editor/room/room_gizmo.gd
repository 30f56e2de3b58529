@tool
extends EditorNode3DGizmoPlugin
## Draws a room's overlay: where the agent can stand, where it can get out of the room by mistake,
## the jumps that break it, the openings, the main path and the previewed encounter.

const EncounterPreview := preload("../encounter/encounter_preview.gd")
const GizmoMesh := preload("../shared/gizmo_mesh.gd")
const MarkerSnapping := preload("marker_snapping.gd")

const LEAK := Color(1.0, 0.15, 0.15, 0.7)
const JUMPED := Color(0.75, 0.5, 1.0, 0.35)
const OPENING := Color(0.35, 1.0, 0.9)
## At most this many places are drawn. A larger room shows every second place, or every third.
const MAX_PLACES := 30000


func _get_gizmo_name() -> String:
	return "RoomVolume"


func _has_gizmo(node: Node3D) -> bool:
	return node is RoomVolume


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var room := gizmo.get_node_3d() as RoomVolume
	var found: Dictionary = room._inspect() if MarkerSnapping.is_authored(room) else {}
	if not found.has("places"):
		return
	var encounter := EncounterPreview.new(room)
	var step := Vector3(found.step.x, 0.0, found.step.y)
	var ground := GizmoMesh.new()
	var places: PackedVector3Array = found.places
	for index: int in range(0, places.size(), 1 + floori(places.size() / float(MAX_PLACES))):
		ground.tile(places[index], step, Color(GizmoMesh.WALKABLE, 0.35))
	var jumped: PackedVector3Array = found.jump_places
	for index: int in range(0, jumped.size(), 1 + floori(jumped.size() / float(MAX_PLACES))):
		ground.tile(jumped[index], step, JUMPED)
	var cell_size: Vector3 = found.cell_size
	for cell: Vector3i in encounter.path:
		ground.tile(found.floor[cell] + GizmoMesh.LIFT / 2.0, cell_size / 2.0, GizmoMesh.PATH)
	ground.show(gizmo)

	var figures := GizmoMesh.new()
	for leak: Vector3 in found.leaks:
		figures.tile(leak, step, LEAK)
	var arcs: PackedVector3Array = found.jump_arcs
	for index: int in range(1, arcs.size()):
		figures.bar(arcs[index - 1], arcs[index], 0.06, LEAK)
	for opening: Dictionary in found.openings:
		_draw_opening(figures, opening.transform, opening.size)
	for spawn: RoomSpawn in encounter.spawns:
		_draw_spawn(figures, spawn, clampf(cell_size.x, 2.0, 3.0))
	figures.show(gizmo, true)


func _draw_opening(mesh: GizmoMesh, threshold: Transform3D, size: Vector2) -> void:
	var frame := AABB(Vector3(-size.x / 2.0, 0.0, 0.0), Vector3(size.x, size.y, 0.0))
	mesh.outline(threshold * frame, 0.06, OPENING)


func _draw_spawn(mesh: GizmoMesh, spawn: RoomSpawn, unit: float) -> void:
	var color: Color = EncounterPreview.COLORS.get(spawn.kind, Color.WHITE)
	var foot := spawn.transform.origin
	mesh.arrow(foot, foot - spawn.transform.basis.z * unit * 0.5, unit * 0.05, color)
	for index: int in spawn.waypoints.size():
		mesh.bar(spawn.waypoints[index - 1], spawn.waypoints[index], unit * 0.03, color)
	mesh.gem(foot, unit * 0.6, color)
