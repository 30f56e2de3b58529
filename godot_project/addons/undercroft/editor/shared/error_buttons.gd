@tool
extends RefCounted
## Makes the "Select" buttons below an error. Each selects the node that the error is about.
##
## The node is found from the words of the message, such as `room "res://..."` or `marker "Exit"`.

const Controls := preload("inspector_controls.gd")
const Stages := preload("stages.gd")

## No more buttons than this are shown, so that the properties stay in view.
const MAX_BUTTONS := 4


## Makes a button for each node that `messages` name. `from` is the generator or the room that the
## messages came from.
static func make(messages: PackedStringArray, from: Node) -> Array[Control]:
	var made: Dictionary[String, Control] = {}
	for message: String in messages:
		var scene := _first_match(message, '[Rr]oom "(res://[^"]+)"')
		var path := _first_match(message, '(?:node|GridMap) "([^"]+)"')
		path = path if path else _first_match(message, 'markers? "([^"]+)"')
		var stage := _stage_named_in(message, from)
		var title := path.get_file() if path else scene.get_file()
		if from is RoomVolume:
			scene = ""
			title = title if path else ""
		elif not scene:
			path = str(from.get_path_to(stage)) if stage else ""
			title = str(stage.name) if stage else ""
		if title and not made.has(scene + path) and made.size() < MAX_BUTTONS:
			var action := select.bind(from, scene, path)
			var button := Controls.button("Select %s" % title, &"ToolSelect", message, action)
			button.auto_translate_mode = Node.AUTO_TRANSLATE_MODE_DISABLED
			button.text_overrun_behavior = TextServer.OVERRUN_TRIM_ELLIPSIS
			made[scene + path] = button
	var found: Array[Control] = []
	found.assign(made.values())
	return found


## Opens `scene` and selects its node at `path`. If `scene` is empty, `path` starts at `from`.
static func select(from: Node, scene: String, path: String) -> void:
	if scene and ResourceLoader.exists(scene):
		EditorInterface.open_scene_from_path(scene)
		from = EditorInterface.get_edited_scene_root()
	var node := from.get_node_or_null(path) if path else from
	node = node if node else from
	# A node inside an instanced scene cannot be selected, so the instance is selected instead.
	var root := EditorInterface.get_edited_scene_root()
	while node != root and node.owner != root and node.get_parent():
		node = node.get_parent()
	EditorInterface.get_selection().clear()
	EditorInterface.get_selection().add_node(node)
	EditorInterface.edit_node(node)


static func _first_match(message: String, pattern: String) -> String:
	var found := RegEx.create_from_string(pattern).search(message)
	return found.get_string(1) if found else ""


static func _stage_named_in(message: String, generator: Node) -> Node:
	for type: String in ["SpaceBuilder", "MissionGrammar", "RoomEvolver"]:
		if generator is UndercroftGenerator and type in message:
			return Stages.find(generator, type)
	return null
