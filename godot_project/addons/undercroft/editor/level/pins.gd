@tool
extends EditorNode3DGizmoPlugin
## Draws the floor and doorways of each pin, which is a PinnedRoom node. It also adds and removes
## pins, and keeps them on the level's grid.

const GizmoMesh := preload("../shared/gizmo_mesh.gd")
const Stages := preload("../shared/stages.gd")

const COLOR := Color(0.5, 1.0, 0.6)


## The pin that holds a room of the generator's level, or `null`.
static func find(generator: UndercroftGenerator, room: GeneratedRoom) -> PinnedRoom:
	var builder := Stages.find(generator, "SpaceBuilder")
	for child: Node in builder.get_children() if builder else []:
		var pin := child as PinnedRoom
		if pin and pin.scene and pin.scene.resource_path == room.scene:
			if pin.global_transform.is_equal_approx(room.transform):
				return pin
	return null


## Whether a room can be pinned. It must have a mission node, and the SpaceBuilder must belong to
## the open scene.
static func can_pin(generator: UndercroftGenerator, room: GeneratedRoom) -> bool:
	var builder := Stages.find(generator, "SpaceBuilder")
	var is_own := builder and builder.owner == EditorInterface.get_edited_scene_root()
	return is_own and room.node >= 0 and ResourceLoader.exists(room.scene)


## Pins a room of the generator's level, or removes its pin, as one undo step.
static func toggle(generator: UndercroftGenerator, room: GeneratedRoom) -> void:
	var builder := Stages.find(generator, "SpaceBuilder") as SpaceBuilder
	var scene := EditorInterface.get_edited_scene_root()
	var history := EditorInterface.get_editor_undo_redo()
	var pin := find(generator, room)
	history.create_action("Unpin Room" if pin else "Pin Room", UndoRedo.MERGE_DISABLE, builder)
	if pin:
		history.add_do_method(builder, &"remove_child", pin)
		history.add_undo_method(builder, &"add_child", pin, true)
		history.add_undo_method(builder, &"move_child", pin, pin.get_index())
		history.add_undo_property(pin, &"owner", scene)
		history.add_undo_reference(pin)
	else:
		var mission: Dictionary = JSON.parse_string(generator.level.mission.to_json())
		pin = PinnedRoom.new()
		pin.scene = load(room.scene)
		pin.room = mission.nodes[room.node].get("name", room.symbol)
		pin.name = "Pinned" + pin.room.to_pascal_case().validate_node_name()
		pin.transform = builder.global_transform.affine_inverse() * room.transform
		history.add_do_method(builder, &"add_child", pin, true)
		history.add_do_property(pin, &"owner", scene)
		history.add_do_reference(pin)
		history.add_undo_method(builder, &"remove_child", pin)
	history.commit_action()


## Moves the open scene's pins onto the grid. This adds no undo step.
static func snap_all(scene: Node) -> void:
	for pin: PinnedRoom in scene.find_children("*", "PinnedRoom"):
		var nearest: Transform3D = pin._describe().get("transform", pin.transform)
		if not pin.top_level and not pin.transform.is_equal_approx(nearest):
			pin.transform = nearest
		pin.update_gizmos()
		pin.update_configuration_warnings()
		pin.get_parent().update_configuration_warnings()


func _get_gizmo_name() -> String:
	return "PinnedRoom"


func _has_gizmo(node: Node3D) -> bool:
	return node is PinnedRoom


func _redraw(gizmo: EditorNode3DGizmo) -> void:
	gizmo.clear()
	var room := (gizmo.get_node_3d() as PinnedRoom)._describe()
	if room.is_empty():
		return
	var mesh := GizmoMesh.new()
	for point: Vector3 in room.floor:
		mesh.tile(point, room.cell_size, Color(COLOR, 0.3))
	for doorway: Transform3D in room.doorways:
		mesh.arrow(doorway * Vector3(0, 0.3, 1), doorway * Vector3(0, 0.3, -1), 0.25, COLOR)
	mesh.show(gizmo, true)
