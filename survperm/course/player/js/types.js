// The records that Python sends, from _records.py and _repeat_records.py, and the state that the player keeps.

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
 * @property {"iid" | "pseudo" | "studentized" | "signflip"} name
 * @property {string} title
 * @property {string} colour
 * @property {"gap" | "T"} symbol what drops onto the pile
 * @property {Axis} axis of the pile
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
 * @typedef {object} Common What both views are told, and no slider changes.
 * @property {string | null} clusterTitle
 * @property {string[]} groups
 * @property {string[]} groupColours
 * @property {string} observedColour
 * @property {Axis} heights
 * @property {Axis} gaps
 * @property {number} watched how many shuffles, or surveys, can be watched
 * @property {string[]} notes
 * @property {{ name: string, title: string, colour: string, axis: Axis }[]} methods
 * @property {Control[]} controls
 */

/**
 * @typedef {object} PlayerOnly
 * @property {number[]} cluster of each row
 * @property {string[]} clusterNames
 * @property {boolean} showsValues
 * @property {number} batch how many unseen shuffles make a batch
 * @property {number} batches
 * @property {Method[]} methods
 */

/** @typedef {Omit<Common, "methods"> & PlayerOnly} Setup */

/**
 * @typedef {object} Result One method's numbers. A slot is twice a bin, plus 1 if extreme.
 * @property {number} centre
 * @property {number[]} heights
 * @property {number[]} parts each cluster's mean, or its vote
 * @property {number[]} shares for signflip, what each row adds to its cluster's vote
 * @property {number[][]} levels for iid, each cluster's mean: as observed, then in each shuffle
 * @property {number[][]} means the heights compared: as observed, then in each watched shuffle
 * @property {number[]} gaps between those heights
 * @property {number} observed on the axis of the pile
 * @property {number[]} statistics of each watched shuffle, on that axis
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

/**
 * @typedef {object} RepeatOnly
 * @property {number} surveys
 * @property {number} rare the largest p that counts
 * @property {string[][]} captions without an effect and with one: at rest, each stage, and for all
 */

/** @typedef {Common & RepeatOnly} RepeatSetup */

/**
 * @typedef {object} Survey One that can be watched. In each cluster, group 0 comes first.
 * @property {number[]} heights of the rows, from left to right
 * @property {number[]} ones each cluster's rows in group 1
 * @property {number[]} levels each cluster's mean
 * @property {number[]} means
 * @property {number} gap
 */

/**
 * @typedef {object} RepeatResult One test's numbers. The first four are for each watched survey.
 * @property {number[]} observed
 * @property {number[][]} piles the count in each slot
 * @property {string[]} p
 * @property {number[]} bins where that p falls
 * @property {number[]} histogram of every survey's p
 * @property {number[][]} rates a rate and its interval: after each watched survey, then after all
 */

/**
 * @typedef {object} Curve
 * @property {string} title
 * @property {Axis} axis
 * @property {number[]} stops
 * @property {number} at the present setting
 * @property {number[][]} rates of each test at each stop, or none if they were not asked for
 */

/**
 * @typedef {object} RepeatScene
 * @property {string} measure what a rate is called
 * @property {boolean} hasEffect
 * @property {number[]} sizes of the clusters, from left to right
 * @property {Survey[]} samples
 * @property {RepeatResult[]} results
 * @property {string[]} verdicts on each test’s rate over all the surveys, if there is one
 * @property {Record<string, Curve>} curves by slider
 * @property {Settings} settings
 */

/**
 * @typedef {object} Round Where the view of many surveys stands.
 * @property {number} watched surveys that came to the histogram one by one
 * @property {boolean} isAll the others have come too
 * @property {number} rain the share of those others that has fallen
 * @property {number} survey the one on show
 * @property {number} time within that survey: stage k runs from k - 1 to k
 * @property {boolean} hurried ten are running, too fast for captions
 */

/** @typedef {{ width: number, height: number, em: number }} Size */

/**
 * @typedef {object} Mounted A view that is on show.
 * @property {(scene: any) => void} show
 * @property {ReturnType<typeof import("./controls.js").sliders>} controls
 * @property {() => void} close
 */

export {};
