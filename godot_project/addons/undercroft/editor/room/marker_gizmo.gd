@tool
extends EditorNode3DGizmoPlugin
## Draws a marker's direction, and the cells that it covers.

const GizmoMesh := preload("../shared/gizmo_mesh.gd")
const MarkerSnapping := preload("marker_snapping.gd")

const ENTRANCE := Color(0.35, 1.0, 0.45)
const DOORWAY := Color(0.35, 0.7, 1.0)
const RESERVED := Color(0.8, 0.8, 0.8, 0.6)


func _get_gizmo_name() -> String:
	return "ConnectionMarker"


func _has_gizmo(node: Node3D) -> bool:
	return node is ConnectionMarker or node is ReservedCells


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var marker := gizmo.get_node_3d()
	var room := MarkerSnapping.room_of(marker)
	if not room or not MarkerSnapping.is_authored(marker) or marker.global_basis.determinant() == 0.0:
		return
	var box := MarkerSnapping.cell_of(marker, room)
	var is_painted := box.has_volume()
	if not is_painted:
		var side := Vector3.ONE * (2.0 if marker is ConnectionMarker else 1.0)
		box = AABB(room.to_local(marker.global_position) - side / 2.0, side)
	var place := MarkerSnapping.snapped_transform(marker, room, box)
	var cell := (place.basis.inverse() * room.global_basis * box.size).abs()
	var size := Vector3((marker.get(&"size") as Vector3i).maxi(1))
	# An even width has its extra cell to the right.
	var corner := Vector3(-floorf((size.x - 1.0) / 2.0), 0.0, 0.0)
	var color := RESERVED
	if marker is ConnectionMarker:
		color = ENTRANCE if marker.is_entrance else DOORWAY
	else:
		corner.z = -floorf(size.z / 2.0)

	var mesh := GizmoMesh.new()
	if is_painted or marker is ReservedCells:
		var cells := AABB((corner - Vector3.ONE / 2.0) * cell, size * cell)
		mesh.outline(cells, cell.x * 0.015, color)
	if marker is ConnectionMarker:
		mesh.arrow(Vector3.ZERO, Vector3.FORWARD * cell.z * 1.1, cell.x * 0.1, color)
	elif marker.get(&"spawn_kind"):
		mesh.arrow(Vector3.ZERO, Vector3.FORWARD * cell.z * 0.5, cell.x * 0.05, color)
	# The gizmo is drawn in the marker's cell, which is also where the marker will snap to.
	mesh.show(gizmo, true, marker.global_transform.affine_inverse() * place)
	mesh.catch_clicks(gizmo)
