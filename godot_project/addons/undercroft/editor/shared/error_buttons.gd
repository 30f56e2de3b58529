@tool
extends RefCounted
## Finds the node that a message is about, and selects it.

const Controls := preload("inspector_controls.gd")
const Stages := preload("stages.gd")

## No more buttons than this are shown, so that the properties stay in view.
const MOST_BUTTONS := 4


## A button for each node that `messages` name. `from` is the generator or the room that gave them.
static func buttons(messages: PackedStringArray, from: Node) -> Array[Control]:
	var made: Dictionary[String, Control] = {}
	for message: String in messages:
		var scene := _first(message, '[Rr]oom "(res://[^"]+)"')
		var path := _first(message, '(?:node|GridMap) "([^"]+)"')
		path = path if path else _first(message, 'markers? "([^"]+)"')
		var stage := _stage(message, from)
		var title := path.get_file() if path else scene.get_file()
		if from is RoomVolume:
			scene = ""
			title = title if path else ""
		elif not scene:
			path = str(from.get_path_to(stage)) if stage else ""
			title = str(stage.name) if stage else ""
		if title and not made.has(scene + path) and made.size() < MOST_BUTTONS:
			var go := select.bind(from, scene, path)
			var button := Controls.button("Select %s" % title, &"ToolSelect", message, go)
			button.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
			button.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
			made[scene + path] = button
	var found: Array[Control] = []
	found.assign(made.values())
	return found


## Selects the node at `path`: in `scene`, which is opened, or else under `from`.
static func select(from: Node, scene: String, path: String) -> void:
	if scene and ResourceLoader.exists(scene):
		EditorInterface.open_scene_from_path(scene)
		from = EditorInterface.get_edited_scene_root()
	var node := from.get_node_or_null(path) if path else from
	node = node if node else from
	# The inside of an instanced piece cannot be selected.
	var root := EditorInterface.get_edited_scene_root()
	while node != root and node.owner != root and node.get_parent():
		node = node.get_parent()
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(node)
	EditorInterface.edit_node(node)


static func _first(message: String, pattern: String) -> String:
	var found := RegEx.create_from_string(pattern).search(message)
	return found.get_string(1) if found else ""


static func _stage(message: String, generator: Node) -> Node:
	for type: String in ["SpaceBuilder", "MissionGrammar", "RoomEvolver"]:
		if generator is UndercroftGenerator and type in message:
			return Stages.find(generator, type)
	return null
