@tool
extends "res://tests/test_case.gd"
## Does to the editor what a designer would: selects, presses buttons, undoes, saves and reopens.

## The next run's copy of the project drops these files.
const FOLDER := "res://scratch/"

static var _scenes := 0


func frames(count := 3) -> void:
	for frame in count:
		await get_tree().process_frame


func scene() -> Node:
	return EditorInterface.get_edited_scene_root()


func fresh_path() -> String:
	DirAccess.make_dir_recursive_absolute(FOLDER)
	_scenes += 1
	return FOLDER + "scene_%d.tscn" % _scenes


## Saves `root` as a scene, frees it, and returns the file.
func write_scene(root: Node) -> String:
	root.name = "Scene"
	for node in root.find_children("*", "", true, false):
		if not node.owner:
			node.owner = root
	var packed := PackedScene.new()
	packed.pack(root)
	root.free()
	var path := fresh_path()
	ResourceSaver.save(packed, path)
	return path


func open(path: String) -> Node:
	EditorInterface.open_scene_from_path(path)
	await frames()
	return scene()


## Adds a node as the Create New Node dialog does.
func add(node: Node, parent: Node) -> Node:
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Create Node", UndoRedo.MERGE_DISABLE, parent)
	history.add_do_method(parent, &"add_child", node, true)
	history.add_do_method(node, &"set_owner", scene())
	history.add_do_reference(node)
	history.add_undo_method(parent, &"remove_child", node)
	history.commit_action()
	await select(node)
	return node


## Opens a new scene that holds one bare generator, and selects that.
func open_with(type: String) -> Node:
	var generator: Node = ClassDB.instantiate(type)
	await open(write_scene(Node3D.new() if generator is Node3D else Node2D.new()))
	return await add(generator, scene())


func select(node: Node) -> void:
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(node)
	EditorInterface.edit_node(node)
	await frames()


## Sets a property as the inspector does.
func edit(object: Object, property: StringName, value: Variant) -> void:
	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Set " + property, UndoRedo.MERGE_DISABLE, scene())
	history.add_do_property(object, property, value)
	history.add_undo_property(object, property, object.get(property))
	history.commit_action()
	await frames()


func controls(type: String) -> Array[Node]:
	return EditorInterface.get_inspector().find_children("*", type, true, false)


func button(text: String) -> Button:
	for found in controls("Button"):
		if found.text == text:
			return found
	return null


func press(text: String) -> void:
	var found := button(text)
	if check(found and not found.disabled, "the inspector should offer " + text):
		if found.toggle_mode:
			found.button_pressed = not found.button_pressed
		found.pressed.emit()
		check(is_instance_valid(found), text + " was freed during its own signal")
	await frames()


func choose(list: OptionButton, index: int) -> void:
	list.select(index)
	list.item_selected.emit(index)
	check(is_instance_valid(list), "the list was freed during its own signal")
	await frames()


func inspector_text() -> String:
	var shown := controls("Label").filter(func(label): return label.visible)
	return "\n".join(shown.map(func(label): return label.text))


func undo() -> void:
	await _type_undo(false)


func redo() -> void:
	await _type_undo(true)


## Returns the text of the scene file.
func save() -> String:
	# With no window there is no thumbnail to take.
	EditorInterface.save_scene_as(scene().scene_file_path, false)
	await frames()
	return FileAccess.get_file_as_string(scene().scene_file_path)


## Saves and reopens the scene, and returns what has become of `node`, selected.
func reopen(node: Node) -> Node:
	var path := scene().get_path_to(node)
	var old_id := node.get_instance_id()
	await save()
	EditorInterface.reload_scene_from_path(scene().scene_file_path)
	await frames()
	check(not is_instance_id_valid(old_id), "reopening should make new nodes")
	await select(scene().get_node(path))
	return scene().get_node(path)


func _type_undo(with_shift: bool) -> void:
	var key := InputEventKey.new()
	key.keycode = KEY_Z
	key.pressed = true
	key.command_or_control_autoremap = true
	key.shift_pressed = with_shift
	get_tree().root.push_input(key)
	await frames()
