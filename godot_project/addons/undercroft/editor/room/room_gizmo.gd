@tool
extends EditorNode3DGizmoPlugin
## Draws a room's walkable cells, its main path and its previewed encounter.

const Encounter := preload("encounter.gd")
const Sketch := preload("../sketch.gd")
const Snapping := preload("snapping.gd")


func _get_gizmo_name() -> String:
	return "RoomVolume"


func _has_gizmo(node: Node3D) -> bool:
	return node is RoomVolume


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var room := gizmo.get_node_3d() as RoomVolume
	if not Snapping.is_authored(room):
		return
	var cell_size := room._get_cell_box(Vector3.ZERO, Vector3.ZERO).size
	var encounter := Encounter.new(room)
	var points: Dictionary = room._get_floor()
	var tiles := Sketch.new()
	for cell: Vector3i in points:
		var colour := Sketch.PATH if cell in encounter.path else Sketch.WALKABLE
		tiles.tile(points[cell], cell_size, Color(colour, minf(colour.a, 0.4)))
	tiles.show(gizmo)

	var figures := Sketch.new()
	var unit := cell_size.x
	for spawn: RoomSpawn in encounter.spawns:
		var colour: Color = Encounter.COLOURS.get(spawn.kind, Color.WHITE)
		var foot := spawn.transform.origin
		figures.arrow(foot, foot - spawn.transform.basis.z * unit * 0.5, unit * 0.05, colour)
		for index: int in spawn.waypoints.size():
			figures.bar(spawn.waypoints[index - 1], spawn.waypoints[index], unit * 0.03, colour)
		figures.gem(foot, unit * 0.6, colour)
	figures.show(gizmo, true)
