// The records that Python sends, from _records.py, and the state that the player keeps.

/**
 * @typedef {object} Axis
 * @property {string} title
 * @property {number} low
 * @property {number} high
 * @property {number[]} ticks
 * @property {number} digits decimal places worth showing
 */

/**
 * @typedef {object} Method One method, and what chance decided in each of its watched shuffles.
 * @property {"iid" | "pseudo" | "signflip"} name
 * @property {string} title
 * @property {string} colour
 * @property {string[]} captions at rest, for each step, and for the finished pile
 * @property {boolean} isPlain both groups' means are compared, not group 1's with the overall mean
 * @property {number[][]} rows whose value or remainder each row receives
 * @property {number[][]} clusters whose mean each cluster receives
 * @property {number[][]} signs
 */

/** @typedef {Record<string, number | string>} Settings */

/**
 * @typedef {object} Control A slider, or a list if it has labels.
 * @property {string} name
 * @property {string} title
 * @property {(number | string)[]} stops
 * @property {string[]} [labels]
 */

/**
 * @typedef {object} Setup What no slider changes.
 * @property {number[]} cluster of each row
 * @property {string | null} clusterTitle
 * @property {string[]} clusterNames
 * @property {string[]} groups
 * @property {string[]} groupColours
 * @property {string} observedColour
 * @property {boolean} showsValues
 * @property {Axis} heights
 * @property {Axis} gaps
 * @property {number} watched how many shuffles can be watched
 * @property {number} batch how many unseen shuffles make a batch
 * @property {number} batches
 * @property {string[]} notes
 * @property {Method[]} methods
 * @property {Control[]} controls
 * @property {Settings} start
 */

/**
 * @typedef {object} Result One method's numbers. A slot is twice a bin, plus 1 if extreme.
 * @property {number} centre
 * @property {number[]} heights
 * @property {number[]} parts each cluster's mean, or its vote
 * @property {number[]} shares for signflip, what each row adds to its cluster's vote
 * @property {number[][]} levels for iid, each cluster's mean: as observed, then in each shuffle
 * @property {number[][]} means the heights compared: as observed, then in each watched shuffle
 * @property {number} observed
 * @property {number[]} gaps of each watched shuffle
 * @property {number} binWidth the middle bin is centred on 0
 * @property {number[]} slots of each watched shuffle
 * @property {number[][]} batches each batch's count in each slot
 * @property {string[][]} p by the numbers of batches and of watched shuffles on the pile
 * @property {number[][]} isRare whether that p is 5% or less
 */

/**
 * @typedef {object} Scene The numbers at one position of the sliders.
 * @property {number[]} group of each row
 * @property {number[]} rowOrder the rows from left to right
 * @property {Result[]} results
 * @property {Settings} settings
 */

/**
 * @typedef {object} Moment Where the animation stands. The picture depends on nothing else.
 * @property {number} watched shuffles on the pile that were watched
 * @property {number} batches batches on the pile
 * @property {number} rain the share of one more batch that has fallen
 * @property {number} shuffle the one on show, or -1 for the observed data
 * @property {number} time within that shuffle: step k runs from k - 1 to k
 * @property {number} previous the finished shuffle, or -1, from which the picture is gliding
 * @property {number} glide how far it has come, from 0 to 1
 * @property {boolean} hurried ten are running, too fast for captions
 */

export {};
