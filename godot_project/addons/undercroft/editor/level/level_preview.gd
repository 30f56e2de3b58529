@tool
extends RefCounted
## Does the work of a generator's buttons. Each action is one undo step.
##
## A preview's nodes have no owner, so the scene file holds only what is needed to make them
## again: the seed, the rerolls and a flag. An undo step holds the whole level, because the
## settings that made it may have changed since.

## Emitted when a generator's level has changed, or when an attempt to change it has failed.
signal changed

const BakedLevel := preload("../bake/baked_level.gd")
const Stages := preload("../shared/stages.gd")

const TYPES: Array[String] = ["UndercroftGenerator", "PlatformGrower", "ChunkExtender"]
## The metadata that marks a generator whose preview is shown. The inspector hides it, because its
## name starts with an underscore.
const SHOWN := &"_undercroft_preview"
## New seeds are below this number. They are then easy to read out, and they stay exact in the
## inspector's number field, which holds a float.
const SEED_LIMIT := 1_000_000
## A room with few good encounters often gets the same one again, so a reroll tries this often.
const REROLL_ATTEMPTS := 20

## How far each generator's last layout got before it failed, by the generator's instance id.
var _failures: Dictionary[int, Dictionary] = {}


static func is_generator(node: Node) -> bool:
	return node != null and TYPES.any(node.is_class)


## The result of `SpaceBuilder._explain_failure` for a generator's last attempt. It is empty if that
## attempt worked.
func failure_of(generator: Node) -> Dictionary:
	return _failures.get(generator.get_instance_id(), {}) if generator.last_error else {}


## Makes the level that the game would make, from the generator's seed and its rerolls.
func generate(generator: Node) -> void:
	_run_as_undo_step(generator, "Generate Level", _replay.bind(generator))


func new_seed(generator: Node) -> void:
	var action := func() -> bool:
		var offset := randi_range(1, SEED_LIMIT - 1)
		var next_seed: int = (posmod(generator.seed, SEED_LIMIT) + offset) % SEED_LIMIT
		if not _generate(generator, next_seed):
			return false
		generator.seed = next_seed
		_set_rerolls(generator, {})
		return true
	_run_as_undo_step(generator, "Generate With New Seed", action)


func clear(generator: Node) -> void:
	var action := func() -> bool:
		generator.clear()
		_set_rerolls(generator, {})
		return true
	_run_as_undo_step(generator, "Clear Level", action)


## Returns whether the room now has another encounter.
func reroll(generator: UndercroftGenerator, room: int) -> bool:
	var action := func() -> bool:
		var before := generator.level.to_json()
		for attempt: int in REROLL_ATTEMPTS:
			var room_seed := randi() % SEED_LIMIT
			generator.reroll_room(room, room_seed)
			if generator.last_error:
				break
			if generator.level.to_json() != before:
				_set_rerolls(generator, _rerolls(generator).merged({room: room_seed}, true))
				return true
		return false
	return _run_as_undo_step(generator, "Reroll Room", action)


## Replaces the preview with plain nodes. It also turns off `generate_on_ready`, so that the game
## does not build a second level on top of them.
func bake(generator: Node) -> void:
	var scene := EditorInterface.get_edited_scene_root()
	var baked := BakedLevel.new(generator)
	var parent := generator if generator == scene else generator.get_parent()
	var before := _capture(generator)
	var after := before.merged({"level": "", "shown": false}, true)

	var history := EditorInterface.get_editor_undo_redo()
	history.create_action("Bake Level", UndoRedo.MERGE_DISABLE, generator)
	history.add_do_method(self, &"_restore", generator, after)
	history.add_do_property(generator, &"generate_on_ready", false)
	history.add_do_method(self, &"_attach", baked, parent, scene)
	history.add_do_reference(baked.root)
	history.add_undo_method(parent, &"remove_child", baked.root)
	history.add_undo_property(generator, &"generate_on_ready", generator.generate_on_ready)
	history.add_undo_method(self, &"_restore", generator, before)
	history.commit_action()


## Brings back the preview of a scene that was saved with one.
func reopen(generator: Node) -> void:
	if generator.has_meta(SHOWN) and not generator.level:
		_drop_copied_preview(generator)
		_replay(generator)
		_notify_changed(generator)


## Calls `action`. If that returns true, the change is recorded as one undo step.
func _run_as_undo_step(generator: Node, title: String, action: Callable) -> bool:
	var before := _capture(generator)
	var is_done: bool = action.call()
	if is_done:
		generator.set_meta(SHOWN, true if generator.level else null)
		var history := EditorInterface.get_editor_undo_redo()
		history.create_action(title, UndoRedo.MERGE_DISABLE, generator)
		history.add_do_method(self, &"_restore", generator, _capture(generator))
		history.add_undo_method(self, &"_restore", generator, before)
		history.commit_action(false)
	_notify_changed(generator)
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
	_notify_changed(generator)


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
		# With other settings, the level may lack this room. The game skips such a reroll too.
		if room < generator.level.get_rooms().size():
			generator.reroll_room(room, rerolls[room])
	return true


## A duplicated generator has copies of the preview's nodes, and does not know them as its own.
func _drop_copied_preview(generator: Node) -> void:
	var parent := Stages.find(generator, "RoomEvolver") if generator is Node3D else generator
	for child: Node in parent.get_children() if parent else []:
		if not child.owner:
			child.free()


func _attach(baked: BakedLevel, parent: Node, scene: Node) -> void:
	parent.add_child(baked.root, true)
	for node: Node in baked.nodes:
		node.owner = scene


func _notify_changed(generator: Node) -> void:
	if generator is Node3D:
		generator.update_gizmos()
	changed.emit()


func _rerolls(generator: Node) -> Dictionary:
	return generator._rerolls.duplicate() if generator is UndercroftGenerator else {}


func _set_rerolls(generator: Node, rerolls: Dictionary) -> void:
	if generator is UndercroftGenerator:
		generator._rerolls = rerolls
