@tool
extends VBoxContainer
## The New Room button of a SpaceBuilder, and the table in which the designer corrects the role of
## each MeshLibrary item.

const Controls := preload("../shared/inspector_controls.gd")
const NewRoom := preload("new_room.gd")

const ROLES: Array[String] = ["floor", "stairs", "wall", "block", "pillar", "door", "decor"]
## This metadata of the editor says whether the roles are shown. The panel cannot remember that,
## because the inspector makes a new panel at each selection.
const IS_OPEN := &"_undercroft_roles_open"

var _builder: SpaceBuilder
var _is_open: bool = EditorInterface.get_meta(IS_OPEN, false)
var _table := GridContainer.new()


func _init(builder: SpaceBuilder, new_room: NewRoom) -> void:
	_builder = builder
	var tip := "Save a small room to paint on, add it to Rooms, and open it."
	var add := Controls.button("New Room...", &"Add", tip, new_room.ask.bind(builder))
	tip = "Show the role of each MeshLibrary item, such as floor or wall, and correct it."
	var roles := Controls.button("Item Roles", &"MeshLibrary", tip, _toggle)
	roles.toggle_mode = true
	roles.button_pressed = _is_open
	add_child(Controls.row([add, roles]))
	_table.columns = 2
	add_child(_table)
	var history := EditorInterface.get_editor_undo_redo()
	history.history_changed.connect(_refresh, CONNECT_DEFERRED)
	history.version_changed.connect(_refresh, CONNECT_DEFERRED)
	_refresh()


func _toggle() -> void:
	_is_open = not _is_open
	EditorInterface.set_meta(IS_OPEN, _is_open)
	_refresh()


func _refresh() -> void:
	Controls.free_children(_table)
	if not _is_open or not is_instance_valid(_builder):
		return
	var libraries := _libraries()
	for library: MeshLibrary in libraries:
		# The corrections are left out here, so that the list can offer the guessed role again.
		for item: Dictionary in SpaceBuilder._describe_items(library, {}, libraries[library]):
			_add_row(item, library)
	if libraries.is_empty():
		_table.add_child(Controls.wrapping_label("Add a room with a painted GridMap to Rooms."))


func _add_row(item: Dictionary, library: MeshLibrary) -> void:
	var label := Controls.wrapping_label(item.name)
	label.autowrap_mode = TextServer.AUTOWRAP_OFF
	label.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
	label.mouse_filter = Control.MOUSE_FILTER_PASS
	label.tooltip_text = "%s\nItem %d of %s" % [item.name, item.id, library.resource_path]
	var picture := TextureRect.new()
	picture.texture = library.get_item_preview(item.id)
	picture.visible = picture.texture != null
	picture.expand_mode = TextureRect.EXPAND_FIT_WIDTH
	var title := Controls.row([picture, label])
	title.size_flags_horizontal = Control.SIZE_EXPAND_FILL
	_table.add_child(title)

	var choice := Controls.option_button("Choose how %s affects walking." % item.name)
	choice.add_item("%s (by %s)" % [item.role, item.source])
	for role: String in ROLES:
		choice.add_item(role)
	choice.select(ROLES.find(str(_builder.item_roles.get(item.name)).strip_edges().to_lower()) + 1)
	choice.item_selected.connect(_correct.bind(item.name))
	_table.add_child(choice)


func _correct(index: int, item: String) -> void:
	var roles := _builder.item_roles.duplicate()
	if index == 0:
		roles.erase(item)
	else:
		roles[item] = ROLES[index - 1]
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Set Item Role", UndoRedo.MERGE_DISABLE, _builder)
	history.add_do_property(_builder, &"item_roles", roles)
	history.add_undo_property(_builder, &"item_roles", _builder.item_roles.duplicate())
	history.commit_action()


## Each library that the rooms use, with the size of its cells.
func _libraries() -> Dictionary[MeshLibrary, Vector3]:
	var found: Dictionary[MeshLibrary, Vector3] = {}
	for scene: PackedScene in _builder.rooms:
		if not scene or not scene.can_instantiate():
			continue
		var room := scene.instantiate()
		for layer: GridMap in room.find_children("*", "GridMap"):
			if layer.mesh_library:
				found[layer.mesh_library] = layer.cell_size
		room.free()
	return found
