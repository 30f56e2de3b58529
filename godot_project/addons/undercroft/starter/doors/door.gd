extends StaticBody3D
## A starter door. Its leaf slides up for a body that enters the Trigger area.
##
## The trigger of a one-way door or a shortcut lies only on the +Z side, where the door's first room
## is. The trigger of a secret door is so close that the player must press against the door.
##
## A door that stays open notes this as `is_open` in the `state` of the level's door. So it is still
## open when its room or the level is loaded again. This script names none of the addon's classes,
## so that a baked level works without the addon.

## Emitted each time that the door opens.
signal opened

const _RISE := 3.0
const _SECONDS := 0.3

## Shuts the door again when the trigger is empty. A one-way door needs this.
@export var shuts_again := false
## The only body that opens the door. If this is empty, any CharacterBody3D opens it.
@export var opener: Node3D

var is_open := false

var _slide: Tween
var _door: Object

@onready var _leaf: Node3D = $Leaf
@onready var _shape: CollisionShape3D = $Shape
@onready var _trigger: Area3D = $Trigger


func _ready() -> void:
	_trigger.body_entered.connect(_on_trigger.unbind(1))
	_trigger.body_exited.connect(_on_trigger.unbind(1))
	_door = null if shuts_again else _find_door()
	if _door and _door.get(&"state").get("is_open", false):
		is_open = true
		_shape.disabled = true
		_leaf.position.y = _RISE
		_leaf.hide()


## Opens or shuts the door, for example when a saved game is loaded.
func set_open(value: bool) -> void:
	if value == is_open or not is_inside_tree():
		return
	is_open = value
	if _door:
		_door.get(&"state")["is_open"] = is_open
		if is_open and _door.get(&"kind") == "shortcut":
			_door.set(&"blocks_navigation", false)
	_shape.set_deferred("disabled", is_open)
	if _slide:
		_slide.kill()
	_slide = create_tween()
	_slide.tween_callback(_leaf.show)
	_slide.tween_property(_leaf, "position:y", _RISE if is_open else 0.0, _SECONDS)
	if is_open:
		# The leaf is hidden, because there may be another room's floor above the arch.
		_slide.tween_callback(_leaf.hide)
		opened.emit()


func _find_door() -> Object:
	var id := -1
	var node: Node = self
	while node and not node.has_method(&"_get_level"):
		id = node.get_meta(&"door_id", id)
		node = node.get_parent()
	var level: Object = node.call(&"_get_level") if node and id >= 0 else null
	return level.call(&"_get_door", id) if level else null


func _on_trigger() -> void:
	var is_wanted := _trigger.get_overlapping_bodies().any(_can_open)
	if is_wanted or shuts_again:
		set_open(is_wanted)


func _can_open(body: Node3D) -> bool:
	return body == opener if opener else body is CharacterBody3D
