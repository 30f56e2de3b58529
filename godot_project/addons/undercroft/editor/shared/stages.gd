@tool
## Finds and adds a generator's stages: its MissionGrammar, SpaceBuilder and RoomEvolver children.

const AddonFolder := preload("addon_folder.gd")

const TYPES: Array[String] = ["MissionGrammar", "SpaceBuilder", "RoomEvolver"]
const GRAMMAR := "grammars/cycles.json"
const KIT := "starter/starter_kit.tres"
## A generator that lacks a stage makes a temporary one, which has this metadata.
const STAND_IN := &"_undercroft_stand_in"


static func is_stage(node: Node) -> bool:
	return TYPES.any(node.is_class) and not node.has_meta(STAND_IN)


static func find(generator: Node, type: String) -> Node:
	for child: Node in generator.get_children():
		if child.is_class(type) and is_stage(child):
			return child
	return null


## Adds the three stages, filled with the starter content, to a generator that has none.
static func complete(generator: UndercroftGenerator, scene: Node) -> void:
	var stages := generator.get_children().filter(is_stage)
	# An instance of another scene gets its stages there.
	if stages.is_empty() and (generator == scene or generator.scene_file_path.is_empty()):
		stages = _starter_stages()
	for stage: Node in stages:
		if not stage.get_parent():
			generator.add_child(stage, true)
		# Undoing and redoing the generator's creation also leaves its children without an owner.
		if not stage.owner:
			stage.owner = scene
			EditorInterface.mark_scene_as_unsaved()


static func _starter_stages() -> Array[Node]:
	var kit := load(AddonFolder.path_of(KIT))
	if not kit:
		return []
	var grammar := MissionGrammar.new()
	grammar.grammar = load(AddonFolder.path_of(GRAMMAR))
	var rooms: Array[PackedScene] = []
	rooms.assign(kit.get_meta(&"rooms"))
	var builder := SpaceBuilder.new()
	builder.rooms = rooms
	builder.strict = true
	builder.door_scenes = kit.get_meta(&"door_scenes").duplicate()
	var evolver := RoomEvolver.new()
	evolver.spawn_scenes = kit.get_meta(&"spawn_scenes").duplicate()
	return [grammar, builder, evolver]
