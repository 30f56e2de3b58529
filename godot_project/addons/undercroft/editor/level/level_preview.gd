@tool
extends RefCounted
## What the generators' buttons do, each as one undo step.
##
## A preview's nodes have no owner, so the scene file holds only what is needed to make them
## again: the seed, the rerolls and a flag. An undo step holds the whole level, because the
## settings that made it may have changed since.

## A generator's level has changed, or an attempt to change it has failed.
signal changed

const BakedLevel := preload("../bake/baked_level.gd")
const Stages := preload("../shared/stages.gd")

const TYPES: Array[String] = ["UndercroftGenerator", "PlatformGrower", "ChunkExtender"]
## The inspector hides metadata whose name starts with an underscore.
const SHOWN := &"_undercroft_preview"
## Short enough to read out, and to survive the inspector's number field, which holds a float.
const SEEDS := 1_000_000
## A room with few good layouts often draws the one that it has.
const REROLL_ATTEMPTS := 20

## By a generator's instance id, how far its last layout got, if that failed.
var _failures: Dictionary[int, Dictionary] = {}


static func is_generator(node: Node) -> bool:
	return node != null and TYPES.any(node.is_class)


## What `SpaceBuilder._explain_failure` says of a generator's last attempt. Empty if that worked.
func failure_of(generator: Node) -> Dictionary:
	return _failures.get(generator.get_instance_id(), {}) if generator.last_error else {}


## Makes the level that the game would make: that of `seed`, with its rerolls.
func generate(generator: Node) -> void:
	_step(generator, "Generate Level", _replay.bind(generator))


func new_seed(generator: Node) -> void:
	var act := func() -> bool:
		var fresh: int = (posmod(generator.seed, SEEDS) + randi_range(1, SEEDS - 1)) % SEEDS
		if not _generate(generator, fresh):
			return false
		generator.seed = fresh
		_set_rerolls(generator, {})
		return true
	_step(generator, "Generate With New Seed", act)


func clear(generator: Node) -> void:
	var act := func() -> bool:
		generator.clear()
		_set_rerolls(generator, {})
		return true
	_step(generator, "Clear Level", act)


## Returns whether the room now has another encounter.
func reroll(generator: UndercroftGenerator, room: int) -> bool:
	var act := func() -> bool:
		var before := generator.level.to_json()
		for attempt: int in REROLL_ATTEMPTS:
			var room_seed := randi() % SEEDS
			generator.reroll_room(room, room_seed)
			if generator.last_error:
				break
			if generator.level.to_json() != before:
				_set_rerolls(generator, _rerolls(generator).merged({room: room_seed}, true))
				return true
		return false
	return _step(generator, "Reroll Room", act)


## Swaps the preview for plain nodes, and keeps the generator from building over them in the game.
func bake(generator: Node) -> void:
	var scene := EditorInterface.get_edited_scene_root()
	var baking := BakedLevel.new(generator)
	var parent := generator if generator == scene else generator.get_parent()
	var before := _capture(generator)
	var after := before.merged({"level": "", "shown": false}, true)

	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Bake Level", UndoRedo.MERGE_DISABLE, generator)
	history.add_do_method(self, &"_restore", generator, after)
	history.add_do_property(generator, &"generate_on_ready", false)
	history.add_do_method(self, &"_attach", baking, parent, scene)
	history.add_do_reference(baking.root)
	history.add_undo_method(parent, &"remove_child", baking.root)
	history.add_undo_property(generator, &"generate_on_ready", generator.generate_on_ready)
	history.add_undo_method(self, &"_restore", generator, before)
	history.commit_action()


## Brings back the preview of a scene that was saved with one.
func reopen(generator: Node) -> void:
	if generator.has_meta(SHOWN) and not generator.level:
		_drop_copied_preview(generator)
		_replay(generator)
		_announce(generator)


## Runs `act`, and records it if it returns true.
func _step(generator: Node, title: String, act: Callable) -> bool:
	var before := _capture(generator)
	var is_done: bool = act.call()
	if is_done:
		generator.set_meta(SHOWN, true if generator.level else null)
		var history := EditorInterface.get_editor_undo_redo()
		history.create_action(title, UndoRedo.MERGE_DISABLE, generator)
		history.add_do_method(self, &"_restore", generator, _capture(generator))
		history.add_undo_method(self, &"_restore", generator, before)
		history.commit_action(false)
	_announce(generator)
	return is_done


func _capture(generator: Node) -> Dictionary:
	return {
		"seed": generator.seed,
		"rerolls": _rerolls(generator),
		"shown": generator.has_meta(SHOWN),
		"level": generator.level.to_json() if generator.level else "",
	}


func _restore(generator: Node, state: Dictionary) -> void:
	if state.level.is_empty():
		generator.clear()
	var is_back: bool = state.level.is_empty() or generator.load_level(state.level) != null
	generator.seed = state.seed
	_set_rerolls(generator, state.rerolls.duplicate())
	generator.set_meta(SHOWN, true if state.shown else null)
	# A saved level is refused once one of its rooms has been repainted.
	if not is_back:
		_replay(generator)
	_announce(generator)


func _generate(generator: Node, level_seed: int) -> bool:
	_failures.erase(generator.get_instance_id())
	if generator.generate(level_seed):
		return true
	var builder := Stages.find(generator, "SpaceBuilder") as SpaceBuilder
	if builder:
		_failures[generator.get_instance_id()] = builder._explain_failure(level_seed)
	return false


func _replay(generator: Node) -> bool:
	var rerolls := _rerolls(generator)
	if not _generate(generator, generator.seed):
		return false
	for room: int in rerolls:
		# As in the game: other settings may have made a level that lacks the room.
		if room < generator.level.get_rooms().size():
			generator.reroll_room(room, rerolls[room])
	return true


## A duplicated generator has copies of the preview's nodes, and does not know them as its own.
func _drop_copied_preview(generator: Node) -> void:
	var parent := Stages.find(generator, "RoomEvolver") if generator is Node3D else generator
	for child: Node in parent.get_children() if parent else []:
		if not child.owner:
			child.free()


func _attach(baking: BakedLevel, parent: Node, scene: Node) -> void:
	parent.add_child(baking.root, true)
	for node: Node in baking.nodes:
		node.owner = scene


func _announce(generator: Node) -> void:
	if generator is Node3D:
		generator.update_gizmos()
	changed.emit()


func _rerolls(generator: Node) -> Dictionary:
	return generator._rerolls.duplicate() if generator is UndercroftGenerator else {}


func _set_rerolls(generator: Node, rerolls: Dictionary) -> void:
	if generator is UndercroftGenerator:
		generator._rerolls = rerolls
