extends Area3D
## Spikes that rise and sink, so that they can be crossed with good timing.

const Player := preload("player.gd")
const PERIOD := 2.4
const SECONDS_UP := 0.9

## Spikes that do more damage also rise higher.
@export var damage := 1

var spawn: RoomSpawn

var _clock := 0.0
var _has_struck := false

@onready var _spikes: Node3D = $Spikes


func _ready() -> void:
	_clock = (spawn.cell.x + spawn.cell.z) * 0.4


func _physics_process(delta: float) -> void:
	_clock = fposmod(_clock + delta, PERIOD)
	var is_up := _clock < SECONDS_UP
	_spikes.scale.y = move_toward(_spikes.scale.y, float(damage) if is_up else 0.2, 10.0 * delta)
	_has_struck = _has_struck and is_up
	if is_up and not _has_struck:
		for body in get_overlapping_bodies():
			_has_struck = true
			(body as Player).take_damage(damage)
